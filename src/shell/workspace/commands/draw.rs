//! Commands that draw an expression, or take it elsewhere.

use crate::algebra::eval::float_at;
use crate::algebra::simplify::{Goal, Subject};
use crate::calculus::derivative::gradient;
use crate::kernel::expr::{Fault, Features, Id, Ids, Limit, Node};
use crate::kernel::work::limits;
use crate::language::failure::{Done, fail, misuse};
use crate::language::notation::{Prose, latex, printed_length};
use crate::language::syntax::{Diagnostic, Piece, excerpt};
use crate::output::answer::Answer;
use crate::output::export::{Language, dot_graph, program, with_seams};
use crate::picture::{self, Extent, Stroke};
use crate::questions::{
    Arguments, SUBJECT, Sweep, as_variables, in_names, rewrite, rewritten, sides,
};
use crate::shell::workspace::arguments::{last_answer, read_arguments};
use crate::shell::workspace::expansion::Own;
use crate::shell::workspace::job::Job;

fn extent(job: &Job, range: &Sweep) -> Done<Extent> {
    let [low, high] = range.ends.map(|end| float_at(job.desk.algebra, end, |_| f64::NAN));
    let extent = Some(Extent { low, high }).filter(|extent| extent.is_drawable());
    extent
        .map_or_else(|| fail("the range must run from a lower number to a clearly higher one"), Ok)
}

/// The variable that runs across, and the one that runs up.
fn axes(job: &mut Job, arguments: &Arguments, formulas: &[Id]) -> [Id; 2] {
    let algebra = &mut *job.desk.algebra;
    let all = algebra.sum(formulas);
    let (found, [x, y]) = (algebra.variables(all), ["x", "y"].map(|name| algebra.variable(name)));
    let has_equation = formulas.iter().any(|&formula| algebra.is_statement(formula));
    let mut candidates = arguments
        .named
        .iter()
        .chain(&found)
        .copied()
        .filter(|&var| var != y || (!has_equation && found[..] == [y]));
    let across = candidates
        .clone()
        .find(|var| !arguments.tuples.is_empty() && *var == x || arguments.tuples.is_empty())
        .unwrap_or(x);
    let up = if has_equation && !found.contains(&y) {
        candidates.find(|&candidate| candidate != across)
    } else {
        None
    };
    [across, up.unwrap_or(if across == y { algebra.variable("z") } else { y })]
}

pub fn plot(job: &mut Job, arguments: &Arguments) -> Done<Answer> {
    const MOST_CURVES: usize = 6;
    if arguments.formulas.len() + arguments.tuples.len() > MOST_CURVES {
        return fail(format!("one plot has at most {MOST_CURVES} curves"));
    }
    let mut formulas = arguments.subjects(&mut job.desk)?;
    if formulas.is_empty() && arguments.tuples.is_empty() {
        let last = last_answer(job)?;
        let last =
            job.expanded(last, &Own { variables: arguments.named.clone(), binds_e: false })?;
        formulas.push(job.prepared(last, &arguments.named)?);
    }
    for formula in formulas
        .iter_mut()
        .filter(|formula| job.desk.algebra.is_statement(**formula))
        .collect::<Vec<_>>()
    {
        *formula = as_variables(job.desk.algebra, *formula, |_| true);
    }
    let ([var, up], mut curves) = (axes(job, arguments, &formulas), Vec::new());
    let mut used = Ids::from_slice(&[var, up]);
    let range_of = |job: &Job, var: Id| {
        arguments
            .ranges
            .iter()
            .find(|range| range.var == var)
            .map(|range| extent(job, range))
            .transpose()
    };
    for &formula in &formulas {
        let ([left, right], is_equation) =
            (sides(job.desk.algebra, formula)?, job.desk.algebra.is_statement(formula));
        job.desk.require_formula(formula, &used[..1 + usize::from(is_equation)], "a plot")?;
        let curve = match is_equation {
            false => Stroke::Graph { id: formula, within: formula },
            true if left == up && !job.desk.algebra.contains(right, up) => {
                Stroke::Graph { id: right, within: right }
            }
            true => Stroke::Equation { zero: job.desk.algebra.difference(left, right), up },
        };
        curves.push((curve, Prose::default().maths(formula)));
    }
    for pair in &arguments.tuples {
        let &[first, second] = &pair[..] else {
            return misuse("a parametric curve is a pair, as in `(cos(t), sin(t))`", &[]);
        };
        let coordinates = [first, second];
        let both = job.desk.algebra.sum(&coordinates);
        let parameter = job.desk.variable_of(both, None)?;
        job.desk.require_formula(both, &[parameter], "a parametric curve")?;
        let is_round = job.desk.algebra.has(both, Features::CIRCULAR);
        let usual = if is_round {
            Extent { low: 0.0, high: std::f64::consts::TAU }
        } else {
            Extent { low: -2.0, high: 2.0 }
        };
        curves.push((
            Stroke::Parametric { coordinates, range: range_of(job, parameter)?.unwrap_or(usual) },
            Prose::new("({}, {})", &coordinates),
        ));
        used.push(parameter);
    }
    if let Some(stray) = arguments.ranges.iter().find(|range| !used.contains(&range.var)) {
        return fail(format!(
            "`{}` is neither an axis of this plot nor a parameter",
            job.quote(stray.var)
        ));
    }
    if let (&[only], []) = (&formulas[..], &arguments.tuples[..])
        && !matches!(job.desk.algebra.node(only), Node::Compare(..))
    {
        let pending = job.desk.algebra.diff(only, var);
        let slope = rewrite(&mut job.desk, pending, Goal::FULL)?;
        curves.push((
            Stroke::Graph { id: slope, within: only },
            Prose::from(format!("d/d{}: ", job.desk.algebra.name(var))).maths(slope),
        ));
    }
    let axis =
        |job: &Job, var: Id| if used[2..].contains(&var) { Ok(None) } else { range_of(job, var) };
    let request =
        picture::Figures { curves, var, across: axis(job, var)?, heights: axis(job, up)? };
    Ok(Answer::Plot(picture::plan(job.desk.algebra, &job.desk.context, request)?))
}

pub fn export(job: &mut Job, rest: Piece) -> Done<Answer> {
    const FORMATS: [&str; 5] = ["latex", "python", "numpy", "rust", "dot"];
    let pieces = rest.without_comment().arguments();
    let Some((format, others)) = pieces.split_first() else { return misuse("name a format", &[]) };
    if !FORMATS.contains(&format.text) {
        let message = format!("unknown format `{}`; usage: {}", excerpt(format.text), job.usage);
        return Err(Diagnostic::at(format.span(), message).suggesting(format.text, FORMATS).into());
    }
    let id = read_arguments(job, &[SUBJECT], others)?.subject(&mut job.desk)?;
    let text = match format.text {
        "latex" if printed_length(job.desk.algebra, id) > limits::PRINTED_BYTES => {
            return Err(Fault::from(Limit::Printed).into());
        }
        "latex" => latex(job.desk.algebra, id, job.style()),
        "dot" => dot_graph(job.desk.algebra, id),
        language => {
            let language = match language {
                "rust" => Language::Rust,
                "numpy" => Language::NumPy,
                _ => Language::Python,
            };
            let variables = job.desk.algebra.variables(id);
            job.desk.require_formula(id, &variables, "code")?;
            let subject = Subject::new(job.desk.algebra, &job.desk.context, id)?;
            let mut outputs = match variables[..] {
                [var] => {
                    let (pending, goal) =
                        (job.desk.algebra.diff(id, var), Goal::Simplify(job.desk.level));
                    vec![rewritten(&mut job.desk, pending, goal)?]
                }
                _ => {
                    let slopes = gradient(job.desk.algebra, &subject, &variables, job.desk.level)?;
                    slopes.into_iter().map(|slope| with_seams(job.desk.algebra, slope)).collect()
                }
            };

            for (slope, &var) in outputs.iter_mut().zip(&variables) {
                let pending = job.desk.algebra.diff(id, var);
                // In the user's names, a slope shares their parts with the value.
                if let Some(named) = in_names(&mut job.desk, *slope, Some(pending))? {
                    *slope = job.desk.names.written_out(job.desk.algebra, named);
                }
            }
            outputs.insert(0, id);
            program(job.desk.algebra, language, job.desk.names.all(), &variables, &outputs)?
        }
    };
    Ok(Answer::Exported(text))
}
