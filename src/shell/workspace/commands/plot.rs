//! `:plot`: graphs, equations, paths, families and contours.

use crate::algebra::eval::float_at;
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::Goal;
use crate::kernel::expr::{Features, Id, Ids, Node};
use crate::kernel::number::Relation;
use crate::language::failure::{Done, fail, misuse};
use crate::language::notation::Prose;
use crate::language::syntax::Piece;
use crate::output::answer::Answer;
use crate::picture::{self, Curve, Extent, Figures, Level, Pen, Stroke, number};
use crate::questions::Argument::{Range, Setting, Statement, Tuple};
use crate::questions::{Arguments, Slot, Sweep, as_variables, rewrite, sides};
use crate::shell::workspace::arguments::{is_setting, last_answer, read_arguments};
use crate::shell::workspace::expansion::Own;
use crate::shell::workspace::job::Job;

const SLOTS: &[Slot] = &[Slot::Many(&[Range, Tuple, Setting, Statement])];
const MOST_CURVES: usize = 6;
const MOST_MEMBERS: usize = 24;

pub fn extent(job: &Job, range: &Sweep) -> Done<Extent> {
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

fn range_of(job: &Job, arguments: &Arguments, var: Id) -> Done<Option<Extent>> {
    let range = arguments.ranges.iter().find(|range| range.var == var);
    range.map(|range| extent(job, range)).transpose()
}

/// The formulas to draw. In an equation, a quantity such as `y(x)` is a variable.
fn formulas_of(job: &mut Job, arguments: &Arguments) -> Done<Ids> {
    let mut formulas = arguments.subjects(&mut job.desk)?;
    if formulas.is_empty() && arguments.tuples.is_empty() {
        let last = last_answer(job)?;
        let own = Own { variables: arguments.named.clone(), binds_e: false };
        let last = job.expanded(last, &own)?;
        let last = job.prepared(last, &arguments.named)?;
        formulas.push(job.desk.algebra.substitute(last, &arguments.settings));
    }
    for formula in &mut formulas {
        if job.desk.algebra.is_statement(*formula) {
            *formula = as_variables(job.desk.algebra, *formula, |_| true);
        }
    }
    Ok(formulas)
}

/// Reads `z = f(x, y)` as a function, and `r = f(θ)` or `x = f(t), y = g(t)` as a path.
fn as_meant(job: &mut Job, arguments: &mut Arguments) {
    let algebra = &mut *job.desk.algebra;
    let letters = |algebra: &Algebra, id: Id| -> Vec<String> {
        algebra.variables(id).iter().map(|&var| algebra.name(var).to_owned()).collect()
    };
    let solved = |algebra: &Algebra, id: Id, name: &str| match algebra.node(id) {
        Node::Compare(Relation::Equal, left, right) if algebra.name(left) == name => Some(right),
        _ => None,
    };
    let mut kept = Ids::new();
    for &id in &arguments.formulas {
        let is_of = |right: &Id, names: &[&[&str]]| {
            names.iter().any(|own| letters(algebra, *right) == *own)
        };
        if let Some(radius) =
            solved(algebra, id, "r").filter(|own| is_of(own, &[&["theta"], &["θ"]]))
        {
            let angle = algebra.variables(radius)[0];
            let pair = ["u*cos(v)", "u*sin(v)"]
                .map(|formula| algebra.instantiate(formula, &[radius, angle]));
            arguments.tuples.push(Ids::from_slice(&pair));
        } else {
            kept.push(
                solved(algebra, id, "z").filter(|own| is_of(own, &[&["x", "y"]])).unwrap_or(id),
            );
        }
    }
    if let [first, second] = kept[..]
        && let (Some(across), Some(up)) =
            (solved(algebra, first, "x"), solved(algebra, second, "y"))
        && let both = algebra.sum(&[across, up])
        && matches!(&letters(algebra, both)[..], [only] if only != "x" && only != "y")
    {
        arguments.tuples.push(Ids::from_slice(&[across, up]));
        kept.clear();
    }
    arguments.formulas = kept;
}

/// The arguments for each value in a list such as `a=-1, 0, 1`, with the words for that value.
fn members(job: &mut Job, pieces: &[Piece]) -> Done<Vec<(Arguments, Prose)>> {
    for (place, &first) in pieces.iter().enumerate() {
        let Some((name, value)) = first.split_once("=").filter(|_| is_setting(job, first)) else {
            continue;
        };
        let mut values = vec![value];
        for &piece in
            pieces[place + 1..].iter().take_while(|piece| !piece.text.contains(['=', ',']))
        {
            let id = job.expression(piece)?;
            if job.desk.algebra.variables(id).iter().any(|&var| job.desk.algebra.name(var) != "e") {
                break;
            }
            values.push(piece);
        }
        if values.len() > MOST_MEMBERS {
            return fail(format!("a list has at most {MOST_MEMBERS} values"));
        } else if values.len() == 1 {
            continue;
        }
        let member = |value: &Piece| {
            job.expression(*value)?;
            let setting = format!("{}={}", name.text, value.text);
            let own =
                [&pieces[..place], &[Piece::whole(&setting)], &pieces[place + values.len()..]];
            job.read.clear();
            let arguments = read_arguments(job, SLOTS, &own.concat())?;
            let is_own =
                |&&(var, _): &&(Id, Id)| Some(job.desk.algebra.name(var)) == name.name().as_deref();
            let given = arguments.settings.iter().find(is_own);
            let words = given.map(|&(var, value)| Prose::new("{} = {}", &[var, value]));
            Ok((arguments, words.unwrap_or_default()))
        };
        return values.iter().map(member).collect();
    }
    Ok(vec![(read_arguments(job, SLOTS, pieces)?, Prose::default())])
}

fn stroke_of(job: &mut Job, formula: Id, [var, up]: [Id; 2]) -> Done<Stroke> {
    let algebra = &mut *job.desk.algebra;
    let ([left, right], is_equation) = (sides(algebra, formula)?, algebra.is_statement(formula));
    let stroke = match is_equation {
        false => Stroke::graph(formula),
        true if left == up && !algebra.contains(right, up) => Stroke::graph(right),
        true if left == var && algebra.is_numeric(right) => {
            let across = float_at(algebra, right, |_| 0.0);
            Stroke::Straight([[across, 0.0], [across, 1.0]])
        }
        true => Stroke::equation(algebra.difference(left, right), up),
    };
    job.desk.require_formula(formula, &[var, up][..1 + usize::from(is_equation)], "a plot")?;
    Ok(stroke)
}

/// A parametric curve, with its parameter.
fn path_of(job: &mut Job, arguments: &Arguments, pair: &[Id]) -> Done<(Stroke, Id)> {
    let &[first, second] = pair else {
        return misuse("a parametric curve is a pair, as in `(cos(t), sin(t))`", &[]);
    };
    let both = job.desk.algebra.sum(pair);
    let parameter = job.desk.variable_of(both, None)?;
    if job.desk.algebra.is_numeric(both) {
        let at = [first, second].map(|id| float_at(job.desk.algebra, id, |_| 0.0));
        return Ok((Stroke::Path(vec![at]), job.desk.algebra.dummy("point")));
    }
    job.desk.require_formula(both, &[parameter], "a parametric curve")?;
    let usual = match job.desk.algebra.has(both, Features::CIRCULAR) {
        true => Extent { low: 0.0, high: std::f64::consts::TAU },
        false => Extent { low: -2.0, high: 2.0 },
    };
    let range = range_of(job, arguments, parameter)?.unwrap_or(usual);
    Ok((Stroke::Parametric { coordinates: [first, second], range }, parameter))
}

/// The two variables of a formula that is drawn by its contours: `x` and `y`, or two with ranges.
fn plane_of(job: &mut Job, arguments: &Arguments, formula: Id) -> Option<[Id; 2]> {
    let algebra = &mut *job.desk.algebra;
    let ranged = arguments.ranges.iter().map(|range| range.var).collect::<Vec<_>>().try_into();
    let planes = [Some(["x", "y"].map(|name| algebra.variable(name))), ranged.ok()];
    let has_both = |plane: &[Id; 2]| plane.iter().all(|&var| algebra.contains(formula, var));
    planes.into_iter().flatten().find(has_both).filter(|_| !algebra.is_statement(formula))
}

/// One curve for equations that differ only in the number on the right, with each number on its part.
fn as_levels(job: &mut Job, formulas: &[Id], [var, up]: [Id; 2]) -> Done<Option<Curve>> {
    let algebra = &*job.desk.algebra;
    let (id, mut levels) = (sides(algebra, formulas[0])?[0], Vec::new());
    for &formula in formulas {
        let [left, right] = sides(algebra, formula)?;
        if left != id || id == up || !algebra.is_statement(formula) || !algebra.is_numeric(right) {
            return Ok(None);
        }
        let height = float_at(algebra, right, |_| 0.0);
        levels.push(Level { height, label: Some(number(height, 4)) });
    }
    job.desk.require_formula(id, &[var, up], "a plot")?;
    let words = Prose::new("contours of {}", &[id]);
    Ok(Some(Curve::new(Stroke::Levels { id, up, levels }, Pen::Curve(0), words)))
}

fn refuse_stray_range(job: &Job, arguments: &Arguments, used: &[Id]) -> Done<()> {
    match arguments.ranges.iter().find(|range| !used.contains(&range.var)) {
        Some(stray) => fail(format!(
            "`{}` is neither an axis of this plot nor a parameter",
            job.quote(stray.var)
        )),
        None => Ok(()),
    }
}

pub fn plot(job: &mut Job, rest: Piece) -> Done<Answer> {
    let mut members = members(job, &rest.without_comment().arguments())?;
    members.iter_mut().for_each(|member| as_meant(job, &mut member.0));
    let each = members.iter().map(|member| formulas_of(job, &member.0));
    let each: Vec<Ids> = each.collect::<Done<_>>()?;
    let (arguments, formulas) = (&members[0].0, each.concat());
    let only =
        formulas.first().copied().filter(|_| formulas.len() == 1 && arguments.tuples.is_empty());
    if let Some(id) = only
        && let Some(plane) = plane_of(job, arguments, id)
    {
        job.desk.require_formula(id, &plane, "a plot")?;
        refuse_stray_range(job, arguments, &plane)?;
        let given = [range_of(job, arguments, plane[0])?, range_of(job, arguments, plane[1])?];
        let plot = picture::contours(job.desk.algebra, &job.desk.context, id, plane, given)?;
        return Ok(Answer::Plot(plot.into()));
    }
    let ([var, up], mut parameters) = (axes(job, arguments, &formulas), Ids::new());
    let x = job.desk.algebra.variable("x");
    if ![var, up].contains(&x) && formulas.iter().any(|&id| job.desk.algebra.contains(id, x)) {
        let name = job.quote(var);
        return fail(format!(
            "for a family, list values, as in `{name}=1, 2, 3`; `:explore` slides `{name}` over a range"
        ));
    }
    let is_family =
        members.len() > 1 && formulas.len() == members.len() && arguments.tuples.is_empty();
    let levels = if is_family { as_levels(job, &formulas, [var, up])? } else { None };
    let (has_levels, mut curves) = (levels.is_some(), Vec::from_iter(levels));
    // What does not hold the parameter is drawn once.
    let mut drawn: Vec<Ids> = Vec::new();
    for ((own, value), formulas) in members.iter().zip(&each).filter(|_| !has_levels) {
        for parts in formulas.iter().map(|&id| Ids::from_slice(&[id])).chain(own.tuples.clone()) {
            if drawn.contains(&parts) {
                continue;
            } else if drawn.len() == MOST_CURVES {
                return fail(format!("one plot has at most {MOST_CURVES} curves"));
            }
            let (stroke, template) = match parts[..] {
                [formula] => (stroke_of(job, formula, [var, up])?, "{}"),
                _ => {
                    let (stroke, parameter) = path_of(job, own, &parts)?;
                    parameters.push(parameter);
                    (stroke, "({}, {})")
                }
            };
            let is_fixed = members.iter().zip(&each).all(|(member, formulas)| {
                formulas.contains(&parts[0]) || member.0.tuples.contains(&parts)
            });
            let words = if is_fixed {
                Prose::new(template, &parts)
            } else {
                member_words(job, value, template, &parts)?
            };
            curves.push(Curve::new(stroke, Pen::Curve(curves.len() as u8), words));
            drawn.push(parts);
        }
    }
    refuse_stray_range(job, arguments, &[&[var, up], &parameters[..]].concat())?;
    if let Some(id) = only.filter(|&id| !matches!(job.desk.algebra.node(id), Node::Compare(..))) {
        let pending = job.desk.algebra.diff(id, var);
        let slope = rewrite(&mut job.desk, pending, Goal::FULL)?;
        let words = Prose::from(format!("d/d{}: ", job.desk.algebra.name(var))).maths(slope);
        curves.push(Curve::new(
            Stroke::Graph { id: slope, within: id, over: None },
            Pen::Curve(1),
            words,
        ));
    }
    let axis =
        |var: Id| if parameters.contains(&var) { Ok(None) } else { range_of(job, arguments, var) };
    let figures = Figures { curves, var, across: axis(var)?, heights: axis(up)? };
    Ok(Answer::Plot(picture::plan(job.desk.algebra, &job.desk.context, figures)?.into()))
}

/// A member of a family in the legend: its value, and its formula with the arithmetic done.
fn member_words(job: &mut Job, value: &Prose, template: &str, parts: &[Id]) -> Done<Prose> {
    let algebra = &mut *job.desk.algebra;
    if algebra.is_statement(parts[0]) {
        return Ok(value.clone());
    }
    let tidied = parts.iter().map(|&id| algebra.tidy(id).map(|id| algebra.written(id)));
    let tidied: Ids = tidied.collect::<Result<_, _>>()?;
    Ok(value.clone().words(": ").and(Prose::new(template, &tidied)))
}
