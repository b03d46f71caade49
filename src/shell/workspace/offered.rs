//! Reading what a student types, in the problem's own terms.

use std::rc::Rc;

use super::euler::{Use, has_variable_e};
use super::job::{ABSENT, Job};
use super::labels::{FUNCTIONS, function_names, is_idle_label, is_label};
use crate::kernel::expr::{Features, Id, Ids};
use crate::kernel::number::Number;
use crate::language::failure::{Done, fail, fail_at};
use crate::language::notation::GREEK;
use crate::language::syntax::answers::{Phrase, Said, after_word, phrases, without_unit};
use crate::language::syntax::{Expect, Names, Piece};

use crate::questions::Task;
use crate::tutor::{Aim, Chain, Clause, Digits, Item, Offered, Problem};

/// A longer list is not homework.
const MOST_CLAUSES: usize = 64;

const EPSILONS: [&str; 5] = ["epsilon", "varepsilon", "eps", "ε", "ϵ"];

/// What follows `lim (x, y) -> (0, 0)`, if a side starts so.
fn after_limit_in_space(side: Piece) -> Option<Piece> {
    let names_several =
        |rest: &Piece| rest.text.trim_start_matches(['_', '{', '[']).starts_with('(');
    let rest = side.strip_prefix("lim").filter(names_several)?;
    let end = rest.text.match_indices(')').nth(1)?.0;
    let has_arrow = ["->", "→"].iter().any(|arrow| rest.text[..end].contains(arrow));
    has_arrow.then(|| rest.part(rest.text[end + 1..].trim_start_matches([']', '}'])))
}

/// Each number in a text.
fn digits(text: &str) -> Vec<Digits> {
    let read = |typed: &str| {
        let (whole, fraction) = typed
            .trim_end_matches('.')
            .split_once('.')
            .unwrap_or((typed.trim_end_matches('.'), ""));
        let scaled = Number::from_digits(&format!("{whole}{fraction}"))?;
        Some(Digits {
            value: &scaled * &Number::integer(10).pow(-(fraction.len() as i64)),
            places: fraction.len(),
        })
    };
    let numbers = text.split(|next: char| !next.is_ascii_digit() && next != '.');
    numbers
        .filter(|typed| (3..60).contains(&typed.len()))
        .take(MOST_CLAUSES)
        .filter_map(read)
        .collect()
}

/// A letter's name in the one spelling that all its others share.
fn spelled(name: &str) -> String {
    let greek = GREEK.iter().find(|(_, letter)| name.chars().eq([*letter]));
    let name = greek.map_or(name.to_lowercase(), |entry| entry.0.to_owned());
    if EPSILONS.contains(&name.as_str()) { EPSILONS[0].to_owned() } else { name }
}

/// What a name in a text is a function of. One with a prime or one argument has one variable, as
/// after a substitution.
fn own_variables(text: &str, name: &str, all: &[String]) -> Vec<String> {
    let after = text.split_once(name).map_or("", |parts| parts.1);
    let argument = after.strip_prefix('(').and_then(|rest| rest.split_once(')'));
    if !after.starts_with(['\'', '′']) && argument.is_none_or(|own| own.0.contains(',')) {
        return all.to_vec();
    }
    vec![all.iter().find(|var| text.contains(var.as_str())).unwrap_or(&all[0]).clone()]
}

/// What follows the words that start a case, if a line has them.
fn supposed(line: Piece) -> Option<Piece> {
    let numbered = |rest: Piece<'_>| rest.text.find(':').map_or(0, |place| place + 1);
    let case = after_word(line, &["case"]).map(|rest| rest.part(&rest.text[numbered(rest)..]));
    after_word(case.unwrap_or(line), &["if", "suppose", "when", "along"]).or(case)
}

pub struct Reader<'j, 'a> {
    job: &'j mut Job<'a>,
    problem: &'j Problem,
    /// The problem's letters, but for those that vary with another.
    letters: Ids,
    quantities: Vec<String>,
}

impl<'j, 'a> Reader<'j, 'a> {
    pub fn new(job: &'j mut Job<'a>, problem: &'j Problem) -> Self {
        let (mut letters, varying) =
            (problem.letters(&mut job.desk), problem.quantities(&job.desk));
        letters.retain(|letter| !varying.contains(letter));
        let quantities = varying.iter().map(|&own| job.desk.algebra.name(own).to_owned()).collect();
        Reader { job, problem, letters, quantities }
    }

    fn names(&self, letters: &[Id]) -> Vec<String> {
        let names = letters.iter().map(|&var| self.job.desk.algebra.name(var).to_owned());
        names.filter(|name| name != "e").collect()
    }

    /// `y'(3*y - x)` is a product, where `f'(3*x)` is not.
    fn with_products(&mut self, id: Id, declared: &[String]) -> Id {
        let (algebra, variables) = (&mut *self.job.desk.algebra, &self.problem.variables);
        let is_tangent = self.problem.solved.task.height().is_some();
        let mut done: Vec<(Id, Id)> = Vec::new();
        for call in algebra
            .find_all(id, Features::UNKNOWN, |part| algebra.unknown(part).is_some())
            .into_iter()
            .rev()
        {
            let (Some(unknown), &[argument]) = (algebra.unknown(call), algebra.args(call)) else {
                continue;
            };
            let is_function = unknown.name.starts_with(|first| FUNCTIONS.contains(first));
            let is_own = self.quantities.contains(&unknown.name);
            let is_place = algebra.is_constant(argument) && (!is_own || is_tangent);
            if declared.contains(&unknown.name)
                && !variables.contains(&argument)
                && !is_function
                && !is_place
            {
                let factors = [
                    algebra.with_child(call, 0, variables[0]),
                    algebra.substitute(argument, &done),
                ];
                done.push((call, algebra.product(&factors)));
            }
        }
        algebra.substitute(id, &done)
    }

    /// Takes `X` for `x`, `θ` for `theta`, and `x1` for a value of `x`.
    fn in_own_letters(&mut self, id: Id) -> Id {
        let (algebra, mut pairs) = (&mut *self.job.desk.algebra, Vec::new());
        let is_list = !matches!(self.problem.aim, Aim::Value | Aim::Values);
        for stray in algebra.variables(id).into_iter().filter(|var| !self.letters.contains(var)) {
            let name = algebra.name(stray);
            let stem = if is_list {
                name.trim_end_matches(|next: char| next.is_ascii_digit() || next == '_')
            } else {
                name
            };
            let meant =
                self.letters.iter().find(|&&var| spelled(algebra.name(var)) == spelled(stem));
            pairs.extend(meant.map(|&meant| (stray, meant)));
        }
        algebra.substitute(id, &pairs)
    }

    /// Reads one formula with every run of letters as a product, so that `2xy` is one.
    pub fn formula(&mut self, piece: Piece) -> Done<Id> {
        let (mut own, variables) = (self.names(&self.letters), self.names(&self.problem.variables));
        own.extend(own.iter().any(|name| name == "ε").then(|| "eps".to_owned()));
        let is_in_space = matches!(self.problem.solved.task, Task::LimitInSpace);
        let piece = after_limit_in_space(piece).filter(|_| is_in_space).unwrap_or(piece);
        let state = &mut self.job.state;
        let mut declared = function_names(piece.text);
        declared.retain(|name| {
            !own.contains(name)
                && !state.definitions.contains_key(name)
                && !state.declarations.unknowns.contains_key(name)
        });
        declared.extend(self.quantities.iter().cloned());
        let usual = (
            std::mem::replace(&mut state.settings.names, Names::Letters),
            state.declarations.clone(),
        );
        let definitions = state.definitions.clone();
        for name in &declared {
            let own = own_variables(piece.text, name, &variables);
            Rc::make_mut(&mut state.declarations).unknowns.insert(name.clone(), own);
            state.definitions.remove_mut(name);
        }
        let read = self.job.formula(piece, Expect::Working, &own);
        // A name such as `u` has its meaning from the judge, which reading cannot see.
        self.job.reading.notes.retain(|note| !note.text.ends_with(ABSENT));
        let state = &mut self.job.state;
        (state.settings.names, state.declarations, state.definitions) =
            (usual.0, usual.1, definitions);
        let has_e = has_variable_e(self.job.desk.algebra, self.problem.solved.start);
        let id = self.job.settle_e(read?, Use::Unlisted, if has_e { &self.letters } else { &[] });
        let id = self.with_products(id, &declared);
        Ok(self.in_own_letters(id))
    }

    /// A side that only names something. What reading it notices is of no use to the student.
    fn name(&mut self, piece: Piece) -> Option<Id> {
        let (notes, guards) = (self.job.reading.notes.len(), self.job.desk.guards.len());
        let name = self.formula(piece).ok();
        self.job.reading.notes.truncate(notes);
        self.job.desk.guards.truncate(guards);
        name
    }

    fn chain(&mut self, sides: &[Piece]) -> Done<Chain> {
        let (mut chain, own) = (Chain::default(), self.names(&self.letters));
        let is_number =
            self.problem.value().is_none_or(|answer| self.job.desk.algebra.is_constant(answer));
        for (place, &side) in sides.iter().enumerate() {
            let may_name = chain.values.is_empty() && place + 1 < sides.len();
            if may_name && is_idle_label(side) {
                continue;
            } else if may_name && is_label(self.job, side, self.problem) {
                chain.names.extend(self.name(side));
            } else if side.text.is_empty() {
                return fail_at(side, "expected a formula here");
            } else {
                let has_unit = is_number && place + 1 == sides.len();
                let side = if has_unit { without_unit(side, &own) } else { side };
                let value = match after_word(side, &["negative", "minus"]) {
                    Some(size) => self.formula(size).map(|own| self.job.desk.algebra.neg(own))?,
                    None => {
                        self.formula(after_word(side, &["positive", "plus"]).unwrap_or(side))?
                    }
                };
                chain.values.push(value);
            }
        }
        Ok(chain)
    }

    fn item(&mut self, said: &Said) -> Done<Item> {
        Ok(match said {
            Said::Nothing => Item::Nothing,
            Said::Everything => Item::Everything,
            Said::Verdict(holds) => Item::Verdict(*holds),
            Said::Sides(sides) => {
                let chain = self.chain(sides)?;
                match chain.sides()[..] {
                    [only] => Item::of(self.job.desk.algebra, only),
                    ref all if all.iter().any(|&side| self.job.desk.algebra.is_statement(side)) => {
                        return fail_at(sides[0], "a comparison cannot be one side of an equation");
                    }
                    _ => Item::Chain(chain),
                }
            }
            Said::Statement(piece) => {
                let line = self.formula(*piece)?;
                Item::of(self.job.desk.algebra, line)
            }
            Said::Row(parts, closed) => {
                let items: Vec<Item> =
                    parts.iter().map(|part| self.item(part)).collect::<Done<_>>()?;
                if !items.iter().all(|item| matches!(item, Item::Chain(_) | Item::Row(..))) {
                    return fail("a point or an interval holds only numbers and formulas");
                }
                Item::Row(items, *closed)
            }
        })
    }

    fn clause(&mut self, phrase: &Phrase) -> Done<Clause> {
        let condition = phrase.condition.map(|piece| self.formula(piece)).transpose()?;
        if let Some(piece) = phrase
            .condition
            .filter(|_| condition.is_some_and(|own| !self.job.desk.algebra.is_statement(own)))
        {
            return fail_at(piece, "a condition is a comparison, such as `a > 0`");
        }
        Ok(Clause {
            joint: phrase.joint,
            label: phrase.label,
            item: self.item(&phrase.said)?,
            place: phrase.place.as_ref().map(|place| self.item(place)).transpose()?,
            is_place: phrase.is_place,
            condition,
        })
    }

    /// Reads one line.
    pub fn offered(&mut self, line: Piece) -> Done<Offered> {
        let case = supposed(line);
        let phrases = phrases(case.unwrap_or(line));
        if phrases.is_empty() || phrases.len() > MOST_CLAUSES {
            return fail(format!("expected an answer, of at most {MOST_CLAUSES} parts"));
        }
        let clauses = phrases.iter().map(|phrase| self.clause(phrase)).collect::<Done<_>>()?;
        Ok(Offered { clauses, digits: digits(line.text), is_case: case.is_some() })
    }

    /// Reads a line of working. In `if x > 2, x + 1 > 3`, the second part is a line within the case.
    pub fn working(&mut self, typed: Piece) -> Done<Vec<Offered>> {
        let parts = supposed(typed).map(|case| case.split_on(&[", then ", " then ", ",", ":"]));
        if let (Some([(_, path), (_, next), ..]), Task::LimitInSpace) =
            (parts.as_deref(), self.problem.solved.task)
        {
            let (mut line, rest) = (
                self.offered(*path)?,
                typed.part(&typed.text[next.span().start - typed.span().start..]),
            );
            line.clauses.extend(self.offered(rest)?.clauses);
            return Ok(vec![line]);
        }
        let (Some([(_, case), (_, next), ..]), false) =
            (parts.as_deref(), matches!(self.problem.aim, Aim::Value | Aim::Values))
        else {
            return self.lines(typed);
        };
        let first = Offered { is_case: true, ..self.offered(*case)? };
        let rest = typed.part(&typed.text[next.span().start - typed.span().start..]);
        Ok([vec![first], if rest.text.is_empty() { Vec::new() } else { self.lines(rest)? }]
            .concat())
    }

    /// Reads each line of a chain.
    pub fn lines(&mut self, typed: Piece) -> Done<Vec<Offered>> {
        let lines =
            typed.unwrapped().split_on(&["<=>", "=>", "⇒", "⟹", "⇔", "\\implies", "\\Rightarrow"]);
        if lines.len() > MOST_CLAUSES {
            return fail(format!("a chain has at most {MOST_CLAUSES} lines"));
        }
        let is_filled = |line: &(&str, Piece)| !line.1.text.is_empty() || typed.text.is_empty();
        let all: Vec<Offered> = lines
            .into_iter()
            .filter(is_filled)
            .map(|line| self.offered(line.1))
            .collect::<Done<_>>()?;
        if all.is_empty() { fail("expected an answer") } else { Ok(all) }
    }
}
