//! What a question found, as JSON.

use super::answers::LONGEST_LISTED;
use super::json_shapes::{self as shape, ByName, Cell, Found, Joined, Place, unless_empty};
use super::{Renderer, Text};
use crate::kernel::expr::{Id, Ids};
use crate::language::notation::{Phrase, clipped};
use crate::output::answer::Report;
use crate::questions::{
    Backprop, Columns, Finding, Forest, Gradient, Parts, Stationary, Study, Tendency, Tree,
    TreeRow, Turns,
};
use crate::real::curve::{Breaks, Critical, Extreme, Sites, Turn};
use crate::real::parameters::{Conditional, Parametric};
use crate::real::solve::{Point, Stretch, Told};
use crate::tutor::Extra;

fn cell(point: &Point) -> Option<Cell> {
    point
        .float()
        .map(Cell::Number)
        .or_else(|| point.decimal().map(|digits| Cell::Digits(digits.to_string())))
}

impl Renderer<'_> {
    fn point(&self, point: &Point) -> shape::Point {
        // A float cannot hold every number, nor every digit that was asked for.
        let decimal = point
            .decimal()
            .map(ToString::to_string)
            .filter(|digits| point.float().is_none() || digits.len() > 17);
        shape::Point {
            value: point.float(),
            exact: self.expression(point.exact),
            period: self.expression(point.period),
            decimal,
            ..Default::default()
        }
    }

    fn points<'p>(&self, points: impl IntoIterator<Item = &'p Point>) -> Vec<shape::Point> {
        points.into_iter().map(|point| self.point(point)).collect()
    }

    fn places<'p>(&self, points: impl IntoIterator<Item = &'p Point>) -> Vec<Place> {
        self.points(points).into_iter().map(Place::OnLine).collect()
    }

    fn coordinates(&self, at: &[(Id, Point)]) -> ByName<shape::Point> {
        at.iter().map(|(var, point)| (self.text(*var), self.point(point))).collect()
    }

    pub(super) fn extra_shape(&self, extra: Option<&Extra>) -> shape::Places {
        let place = |at: &Vec<(Id, Point)>| match &at[..] {
            [(_, only)] => Place::OnLine(self.point(only)),
            several => Place::InSpace(self.coordinates(several)),
        };
        match extra.filter(|extra| extra.is_listed) {
            Some(extra) => shape::Places::Listed(extra.points.iter().map(place).collect()),
            None => shape::Places::Unlisted(true),
        }
    }

    fn stretches<'s>(&self, all: impl IntoIterator<Item = &'s Stretch>) -> Vec<shape::Interval> {
        let each = |Stretch { from, to, closed, period }: &Stretch| {
            let [from, to] = [from, to].map(|end| end.as_ref().map(|point| self.point(point)));
            shape::Interval { from, to, closed: *closed, period: self.expression(*period) }
        };
        all.into_iter().map(each).collect()
    }

    fn with_height(&self, at: &Point, y: &Point, turn: Option<Turn>) -> shape::Point {
        shape::Point { y: Some(self.point(y).into()), kind: turn.map(Turn::name), ..self.point(at) }
    }

    fn critical(&self, all: &[Critical]) -> Vec<shape::Point> {
        all.iter()
            .map(|Critical { at, y, turn, .. }| self.with_height(at, y, Some(*turn)))
            .collect()
    }

    fn extreme(&self, extreme: &Extreme) -> Option<Box<shape::Extreme>> {
        let Extreme::Attained { y, at } = extreme else { return None };
        let at = match at {
            Sites::OnLine { examples, .. } => self.places(examples),
            Sites::InSpace { points, .. } => {
                points.iter().map(|at| Place::InSpace(self.coordinates(at))).collect()
            }
        };
        Some(shape::Extreme { y: self.point(y), at }.into())
    }

    fn study(&self, study: &Study) -> shape::Study {
        let with_heights =
            |all: &[[Point; 2]]| all.iter().map(|[x, y]| self.with_height(x, y, None)).collect();
        let [left, right] = study.asymptotes.map(|line| self.expression(line));
        shape::Study {
            domain: self.stretches(&study.domain.as_stretches()),
            increasing: self.stretches(&study.increasing),
            decreasing: self.stretches(&study.decreasing),
            concave_up: self.stretches(&study.concave_up),
            concave_down: self.stretches(&study.concave_down),
            zeros: self.points(study.zeros.points()),
            inflections: with_heights(&study.inflections),
            critical: self.critical(&study.critical),
            asymptotes: shape::Asymptotes { vertical: self.points(&study.vertical), left, right },
            holes: with_heights(&study.holes),
            period: self.expression(study.period),
            intervals: unless_empty(self.stretches(study.zeros.stretches())),
        }
    }

    fn passes(&self, passes: &Backprop) -> Found {
        let nodes = passes.nodes.iter().map(|node| shape::GraphNode {
            name: self.text(node.name),
            formula: self.text(node.formula.unwrap_or(node.name)),
            value: node.value.value,
            adjoint: node.adjoint.value,
            local: node
                .locals
                .iter()
                .map(|local| (self.text(passes.nodes[local.input].name), local.value.value))
                .collect(),
        });
        Found::Backprop {
            value: passes.nodes.last().map(|node| node.value.value),
            gradient: passes
                .gradient
                .iter()
                .map(|partial| (self.text(partial.var), partial.reverse.value))
                .collect(),
            nodes: nodes.collect(),
        }
    }

    fn conditional(&self, Parametric { solutions, assumed, .. }: &Parametric) -> Vec<Place> {
        let each = solutions.iter().map(|Conditional { point, conditions }| {
            let all: Ids = assumed
                .iter()
                .filter(|&known| !conditions.contains(known))
                .chain(conditions)
                .copied()
                .collect();
            Place::OnLine(shape::Point {
                conditions: unless_empty(self.texts(&all)),
                ..self.point(point)
            })
        });
        each.collect()
    }

    fn breaks(&self, found: &Breaks) -> Found {
        let each = found.flawed().map(|(junction, flaw)| shape::Point {
            kind: Some(flaw.name()),
            ..self.point(&junction.at)
        });
        let breaks: Vec<shape::Point> = each.collect();
        let holds = match &found.holds {
            Some(set) => shape::keys(Found::Domain { domain: self.stretches(&set.as_stretches()) })
                .remove("domain")
                .map(|own| ("intervals".to_owned(), own)),
            None => Some(("holds".to_owned(), breaks.is_empty().into())),
        };
        Found::Breaks { breaks, holds: holds.into_iter().collect() }
    }

    /// A part keeps all its keys if one is its own. Otherwise its main one gets that name.
    fn parts(&self, parts: &Parts) -> Found {
        let mut all = shape::Keys::new();
        for part in parts.parts.iter().filter(|part| part.is_shown()) {
            let (mut own, key) =
                (shape::keys(self.finding(&part.solved.finding)), part.heading.key);
            if own.contains_key(key) {
                all.extend(own);
                continue;
            }
            let main = match &part.solved.finding {
                Finding::Solutions(_) => Some(own.into()),
                Finding::Matrix(_) => own.remove("matrix").and_then(|rows| rows.get(0).cloned()),
                Finding::Lack(_) if key == "solutions" => Some(Vec::<String>::new().into()),
                _ => ["value", "values", "result", "solutions", "holds"]
                    .into_iter()
                    .find_map(|name| own.remove(name)),
            };
            all.insert(key.to_owned(), main.unwrap_or_default());
        }
        Found::Parts(all)
    }

    fn finding(&self, finding: &Finding) -> Found {
        let isolated =
            |solutions| Found::Solutions(shape::Solutions { solutions, intervals: None });
        match finding {
            Finding::Expression(id) => {
                Found::Value(shape::Evaluated { result: self.text(*id), ..Default::default() })
            }
            Finding::Value(result, digits) => Found::Value(shape::Evaluated {
                result: self.text(*result),
                value: digits.as_ref().and_then(|digits| digits.float),
                decimal: digits.as_ref().map(|digits| digits.decimal.to_string()),
            }),
            Finding::Gradient(Gradient { variables, partials, digits, .. }) => {
                let values = variables
                    .iter()
                    .zip(digits)
                    .filter_map(|(&var, digits)| Some((self.text(var), digits.as_ref()?.float?)));
                Found::Gradient(shape::Gradient {
                    gradient: self.texts(variables).into_iter().zip(self.texts(partials)).collect(),
                    values: unless_empty(values.collect()).map(ByName),
                })
            }
            Finding::Matrix(matrix) => Found::Matrix {
                variables: self.texts(&matrix.variables),
                matrix: matrix.rows.iter().map(|row| self.texts(row)).collect(),
            },
            Finding::Backprop(passes) => self.passes(passes),
            Finding::Cases(_) | Finding::Lack(_) => Found::ByCase {},
            Finding::Flat(flat) => {
                let formula = self.text(flat.formula);
                let equation = format!("{} = {formula}", self.text(flat.height));
                Found::Flat {
                    result: if flat.is_upright { equation.clone() } else { formula },
                    equation,
                }
            }
            Finding::Ray(ray) => {
                let [names, values] = [&ray.variables, &ray.coordinates]
                    .map(|all| format!("({})", self.texts(all).join(", ")));
                Found::Flat { equation: format!("{names} = {values}"), result: values }
            }
            Finding::Breaks(line) => self.breaks(&line.search.found),
            &Finding::Verdict(holds, _) => Found::Verdict { holds },
            Finding::Parts(parts) => self.parts(parts),
            Finding::Reduced(equation) => Found::Reduced { equation: self.text(*equation) },
            &Finding::Limit(Tendency { result, sides: [left, right], .. }) => {
                let [result, left, right] = [result, left, right].map(|id| self.expression(id));
                Found::Limit(shape::Limit { result, left, right })
            }
            Finding::Solutions(line) => Found::Solutions(shape::Solutions {
                solutions: self.places(line.search.found.points()),
                intervals: unless_empty(self.stretches(line.search.found.stretches())),
            }),
            Finding::Conditional(line) => isolated(self.conditional(&line.search.found)),
            Finding::System(search) => isolated(
                search
                    .found
                    .isolated
                    .iter()
                    .map(|at| Place::InSpace(self.coordinates(at)))
                    .collect(),
            ),
            Finding::Domain(line) => {
                Found::Domain { domain: self.stretches(&line.search.found.as_stretches()) }
            }
            Finding::Region(all) => Found::Region { conditions: self.texts(all) },
            Finding::Study(line) => Found::Study(self.study(&line.search.found).into()),
            Finding::Critical(line) => {
                let Turns { points, level, .. } = &line.search.found;
                Found::Turns(shape::Turns {
                    critical: self.critical(points),
                    intervals: unless_empty(self.stretches(level)),
                })
            }
            Finding::Stationary(search) => {
                let each = search.found.isolated.iter().map(|Stationary { at, y, turn }| {
                    shape::Stationary {
                        at: self.coordinates(at),
                        y: self.point(y),
                        kind: turn.name(),
                    }
                });
                Found::Stationary { critical: each.collect() }
            }
            Finding::Extrema(_, extrema) => Found::Extrema {
                max: self.extreme(&extrema.max.found),
                min: self.extreme(&extrema.min.found),
            },
            Finding::Iterates(_, all, _) => {
                Found::Iterates { iterates: all.iter().map(cell).collect() }
            }
            Finding::Table(Columns { rows, .. }) => {
                let told = |told: &Told<Point>| {
                    if let Told::Is(point) = told { cell(point) } else { None }
                };
                Found::Table {
                    rows: rows.iter().map(|row| row.iter().map(told).collect()).collect(),
                }
            }
        }
    }

    fn named(&self, report: &Report) -> Option<shape::Named> {
        report.named.iter().flatten().next()?;
        let Finding::Gradient(gradient) = &report.solved.finding else {
            return self.expression(report.named(0)).map(shape::Named::Result);
        };
        let each = gradient.variables.iter().zip(&gradient.partials).enumerate();
        let each = each.map(|(place, (&var, &partial))| {
            (self.text(var), self.text(report.named(place).unwrap_or(partial)))
        });
        Some(shape::Named::Gradient(each.collect()))
    }

    pub(super) fn tree_node(&self, tree: &Tree, row: &TreeRow) -> shape::TreeNode {
        let cut = |id| clipped(self.arena, id, self.style, LONGEST_LISTED);
        shape::TreeNode {
            part: cut(row.part),
            rule: row.label.to_string(),
            combined: row.slopes.first().map(|slope| cut(slope.combined)),
            derivative: row.slopes.first().map(|slope| self.text(slope.derivative)),
            children: Some(
                row.children.iter().map(|&child| self.tree_node(tree, &tree.rows[child])).collect(),
            ),
            name: self.expression(row.name),
            left_out: (row.left_out > 0).then_some(row.left_out),
        }
    }

    /// Each tree by its variable.
    pub(super) fn trees(&self, forest: &Forest) -> Option<ByName<shape::TreeNode>> {
        let each = forest.trees.iter().filter_map(|tree| {
            Some((self.text(*tree.variables.first()?), self.tree_node(tree, &tree.rows[0])))
        });
        unless_empty(each.collect()).map(ByName)
    }

    pub(super) fn report_shape(&self, report: &Report) -> Joined<Found, shape::Remarks> {
        let (finding, entries) = (&report.solved.finding, &report.entries);
        let has_words = !entries.is_empty()
            && (finding.expression().is_none() || matches!(finding.shown(), Finding::Parts(_)));
        let remarks = shape::Remarks {
            named: self.named(report),
            trees: self.trees(&report.trees),
            complete: finding.is_complete(),
            cases: unless_empty(
                finding
                    .cases()
                    .iter()
                    .map(|case| Joined {
                        first: shape::If { conditions: self.texts(&case.conditions) },
                        second: self.finding(&case.finding),
                    })
                    .collect(),
            ),
            assumes: unless_empty(self.texts(&report.assumes)),
            answer: report.one_line.as_ref().map(|line| {
                line.0
                    .iter()
                    .map(|phrase| match phrase {
                        Phrase::Words(words) => words.clone(),
                        Phrase::Maths(id) => self.text(*id),
                    })
                    .collect()
            }),
            text: has_words.then(|| Text::lines(self.entries(entries)).plain),
        };
        Joined { first: self.finding(finding), second: remarks }
    }
}
