//! What a question found, as the keys of a JSON object.

use serde_json::{Value, json};

use super::Renderer;
use super::answers::LONGEST_LISTED;
use super::json::{Keys, keys, unless_empty};
use super::text::Text;
use crate::kernel::expr::{Id, Ids};
use crate::language::notation::clipped;
use crate::output::answer::Report;
use crate::questions::{
    Backprop, Columns, Finding, Forest, Gradient, Stationary, Study, Tendency, Tree, TreeRow, Turns,
};
use crate::real::curve::{Critical, Extreme, Sites, Turn};
use crate::real::solve::{Conditional, Parametric, Point, Stretch, Told};

impl Renderer<'_> {
    fn point(&self, point: &Point) -> Keys {
        // A float cannot hold every number, nor every digit that was asked for.
        let decimal = point
            .decimal()
            .map(ToString::to_string)
            .filter(|digits| point.float().is_none() || digits.len() > 17);
        let optional = [
            ("value", point.float().map(Value::from)),
            ("exact", self.expression(point.exact)),
            ("period", self.expression(point.period)),
            ("decimal", decimal.map(Value::from)),
        ];
        keys(Value::Null, optional)
    }

    fn points<'p>(&self, points: impl IntoIterator<Item = &'p Point>) -> Value {
        points.into_iter().map(|point| self.point(point)).collect()
    }

    fn coordinates(&self, at: &[(Id, Point)]) -> Keys {
        at.iter().map(|(var, point)| (self.text(*var), self.point(point).into())).collect()
    }

    fn stretches<'s>(&self, all: impl IntoIterator<Item = &'s Stretch>) -> Value {
        let each = |Stretch { from, to, closed, period }: &Stretch| {
            let [from, to] = [from, to].map(|end| end.as_ref().map(|point| self.point(point)));
            keys(
                json!({ "from": from, "to": to, "closed": closed }),
                [("period", self.expression(*period))],
            )
        };
        all.into_iter().map(each).collect()
    }

    fn with_height(&self, at: &Point, y: &Point, turn: Option<Turn>) -> Keys {
        keys(
            self.point(at).into(),
            [("y", Some(self.point(y).into())), ("kind", turn.map(|turn| turn.name().into()))],
        )
    }

    fn critical(&self, all: &[Critical]) -> Value {
        all.iter()
            .map(|Critical { at, y, turn, .. }| self.with_height(at, y, Some(*turn)))
            .collect()
    }

    fn extreme(&self, extreme: &Extreme) -> Value {
        let Extreme::Attained { y, at } = extreme else { return Value::Null };
        let at = match at {
            Sites::OnLine { examples, .. } => self.points(examples),
            Sites::InSpace { points, .. } => points.iter().map(|at| self.coordinates(at)).collect(),
        };
        json!({ "y": self.point(y), "at": at })
    }

    fn study(&self, study: &Study) -> Keys {
        let with_heights = |all: &[[Point; 2]]| {
            Value::from_iter(all.iter().map(|[x, y]| self.with_height(x, y, None)))
        };
        let [left, right] = study.asymptotes.map(|line| self.expression(line));
        let always = json!({
            "domain": self.stretches(&study.domain.as_stretches()),
            "increasing": self.stretches(&study.increasing),
            "decreasing": self.stretches(&study.decreasing),
            "concave_up": self.stretches(&study.concave_up),
            "concave_down": self.stretches(&study.concave_down),
            "zeros": self.points(study.zeros.points()),
            "inflections": with_heights(&study.inflections),
            "critical": self.critical(&study.critical),
            "asymptotes": { "vertical": self.points(&study.vertical), "left": left, "right": right },
            "holes": with_heights(&study.holes),
        });
        keys(
            always,
            [
                ("period", self.expression(study.period)),
                ("intervals", unless_empty(self.stretches(study.zeros.stretches()))),
            ],
        )
    }

    /// A number, or its digits if it is beyond what a float can hold.
    fn cell(point: &Point) -> Value {
        point.float().map_or_else(|| point.decimal().map(ToString::to_string).into(), Value::from)
    }

    fn backprop_keys(&self, passes: &Backprop) -> Value {
        let nodes = passes.nodes.iter().map(|node| {
            let locals = node
                .locals
                .iter()
                .map(|local| (self.text(passes.nodes[local.input].name), local.value.value.into()));
            json!({
                "name": self.text(node.name),
                "formula": self.text(node.formula.unwrap_or(node.name)),
                "value": node.value.value,
                "adjoint": node.adjoint.value,
                "local": Keys::from_iter(locals),
            })
        });
        let gradient = passes
            .gradient
            .iter()
            .map(|partial| (self.text(partial.var), partial.reverse.value.into()));
        json!({ "value": passes.nodes.last().map(|node| node.value.value), "gradient": Keys::from_iter(gradient), "nodes": Value::from_iter(nodes) })
    }

    fn finding_keys(&self, finding: &Finding) -> Keys {
        let object = match finding {
            Finding::Expression(id) => json!({ "result": self.text(*id) }),
            Finding::Value(result, digits) => {
                let value = digits.as_ref().and_then(|digits| digits.float).map(Value::from);
                let decimal = digits.as_ref().map(|digits| digits.decimal.to_string().into());
                return keys(
                    json!({ "result": self.text(*result) }),
                    [("value", value), ("decimal", decimal)],
                );
            }
            Finding::Gradient(Gradient { variables, partials, digits, .. }) => {
                let each = variables
                    .iter()
                    .zip(partials)
                    .map(|(&var, &partial)| (self.text(var), self.text(partial).into()));
                let values = variables.iter().zip(digits).filter_map(|(&var, digits)| {
                    Some((self.text(var), digits.as_ref()?.float?.into()))
                });
                return keys(
                    json!({ "gradient": Keys::from_iter(each) }),
                    [("values", unless_empty(Keys::from_iter(values).into()))],
                );
            }
            Finding::Matrix(matrix) => {
                let rows = Value::from_iter(matrix.rows.iter().map(|row| self.texts(row)));
                json!({ "variables": self.texts(&matrix.variables), "matrix": rows })
            }
            Finding::Backprop(passes) => self.backprop_keys(passes),
            &Finding::Limit(Tendency { result, sides: [left, right], .. }) => {
                return keys(
                    json!({ "result": self.expression(result) }),
                    [("left", self.expression(left)), ("right", self.expression(right))],
                );
            }
            Finding::Solutions(line) => {
                let intervals = unless_empty(self.stretches(line.search.found.stretches()));
                return keys(
                    json!({ "solutions": self.points(line.search.found.points()) }),
                    [("intervals", intervals)],
                );
            }
            Finding::Conditional(line) => {
                let Parametric { solutions, assumed, .. } = &line.search.found;
                let each = solutions.iter().map(|Conditional { point, conditions }| {
                    let all: Ids = assumed
                        .iter()
                        .filter(|&known| !conditions.contains(known))
                        .chain(conditions)
                        .copied()
                        .collect();
                    keys(self.point(point).into(), [("if", unless_empty(self.texts(&all)))])
                });
                json!({ "solutions": Value::from_iter(each) })
            }
            Finding::System(search) => {
                json!({ "solutions": Value::from_iter(search.found.isolated.iter().map(|at| self.coordinates(at))) })
            }
            Finding::Domain(line) => {
                json!({ "domain": self.stretches(&line.search.found.as_stretches()) })
            }
            Finding::Region(all) => json!({ "conditions": self.texts(all) }),
            Finding::Study(line) => return self.study(&line.search.found),
            Finding::Critical(line) => {
                let Turns { points, level, .. } = &line.search.found;
                return keys(
                    json!({ "critical": self.critical(points) }),
                    [("intervals", unless_empty(self.stretches(level)))],
                );
            }
            Finding::Stationary(search) => {
                let each = search.found.isolated.iter().map(|Stationary { at, y, turn }| {
                    json!({ "at": self.coordinates(at), "y": self.point(y), "kind": turn.name() })
                });
                json!({ "critical": Value::from_iter(each) })
            }
            Finding::Extrema(_, extrema) => {
                json!({ "max": self.extreme(&extrema.max.found), "min": self.extreme(&extrema.min.found) })
            }
            Finding::Iterates(_, all, _) => {
                json!({ "iterates": Value::from_iter(all.iter().map(Renderer::cell)) })
            }
            Finding::Table(Columns { rows, .. }) => {
                let cell = |told: &Told<Point>| {
                    if let Told::Is(point) = told { Renderer::cell(point) } else { Value::Null }
                };
                json!({ "rows": Value::from_iter(rows.iter().map(|row| Value::from_iter(row.iter().map(cell)))) })
            }
        };
        keys(object, [])
    }

    fn named_keys(&self, report: &Report) -> Option<Value> {
        report.named.iter().flatten().next()?;
        let Finding::Gradient(gradient) = &report.solved.finding else {
            return self.expression(report.named(0));
        };
        let each = gradient.variables.iter().zip(&gradient.partials).enumerate().map(
            |(place, (&var, &partial))| {
                (self.text(var), self.text(report.named(place).unwrap_or(partial)).into())
            },
        );
        Some(Keys::from_iter(each).into())
    }

    fn node_keys(&self, tree: &Tree, row: &TreeRow) -> Value {
        let cut = |id| Value::from(clipped(self.arena, id, self.style, LONGEST_LISTED));
        let children = Value::from_iter(
            row.children.iter().map(|&child| self.node_keys(tree, &tree.rows[child])),
        );
        let optional = [
            ("combined", row.slopes.first().map(|slope| cut(slope.combined))),
            ("derivative", row.slopes.first().map(|slope| self.text(slope.derivative).into())),
            ("children", Some(children)),
            ("name", self.expression(row.name)),
            ("left_out", (row.left_out > 0).then(|| row.left_out.into())),
        ];
        keys(json!({ "part": cut(row.part), "rule": row.label }), optional).into()
    }

    pub(super) fn tree_keys(&self, tree: &Tree) -> Value {
        self.node_keys(tree, &tree.rows[0])
    }

    /// Each tree by its variable.
    pub(super) fn forest_keys(&self, forest: &Forest) -> Option<Value> {
        let each = forest
            .trees
            .iter()
            .filter_map(|tree| Some((self.text(*tree.variables.first()?), self.tree_keys(tree))));
        unless_empty(Keys::from_iter(each).into())
    }

    pub(super) fn report_keys(&self, report: &Report) -> Keys {
        let (finding, entries) = (&report.solved.finding, &report.entries);
        let has_words = !entries.is_empty() && finding.expression().is_none();
        let words = has_words.then(|| Text::lines(self.entries(entries)).plain.into());
        let optional = [
            ("named", self.named_keys(report)),
            ("trees", self.forest_keys(&report.trees)),
            ("complete", finding.is_complete().map(Value::from)),
            ("text", words),
        ];
        keys(self.finding_keys(finding).into(), optional)
    }
}
