//! `names = auto`: a run of letters is a product where its line shows that it is one.
//!
//! ```text
//! x^2 + 3xy        the line already leaves out a `*`
//! :diff xe^x, x    the run holds a variable that the line names, and the line has no `*`
//! aa + ab          nothing shows it, so these are long names
//! ```

use rustc_hash::FxHashSet;

use super::names::is_letter;
use super::piece::Piece;
use super::reading::{Reading, Scope};
use super::token::{Bracket, Callee, Symbol, Token};
use super::words::{callee, is_greek};
use crate::kernel::expr::{Arena, Id};
use crate::language::notation::GREEK;

/// What a line shows of how its writer writes products.
#[derive(Clone, Debug, Default)]
pub struct Clues {
    /// The variables that the line names. They stay whole.
    pub named: Vec<String>,
    /// The line is a command's, so the main job's long names are less likely than a product.
    pub is_command: bool,
    has_star: bool,
    omits_star: bool,
    /// The letters that stand by themselves somewhere.
    lone: Vec<char>,
}

/// What a word is made of, if it is not one name.
struct Run<'a> {
    /// What stands before, between and after the names of functions and constants.
    loose: Vec<&'a str>,
    /// The first function in it.
    function: Option<&'a str>,
}

/// Words that people type for a function or an idea, and that no one means as a product.
const NO_PRODUCTS: [&str; 9] = ["inf", "oo", "lim", "int", "sum", "mod", "deg", "rad", "ans"];
/// What is usually a misspelt function, where a bracket follows.
pub const MISSPELT: [&str; 5] = ["In", "lg", "tg", "sn", "sq"];

impl<'a> Run<'a> {
    fn of(word: &'a str) -> Option<Run<'a>> {
        const LONGEST: usize = 24;
        if word.len() > LONGEST
            || word.contains(['_', 'Δ'])
            || is_greek(word)
            || NO_PRODUCTS.contains(&word)
        {
            return None;
        }
        let (mut run, mut start, mut place) = (Run { loose: Vec::new(), function: None }, 0, 0);
        while let Some(first) = word[place..].chars().next() {
            let is_known = |name: &&str| {
                callee(name).is_some() || *name == "pi" || (name.len() > 2 && is_greek(name))
            };
            match (place + 2..=word.len())
                .rev()
                .filter_map(|end| word.get(place..end))
                .find(is_known)
            {
                Some(name) => {
                    run.loose.push(&word[start..place]);
                    run.function = run.function.or(callee(name).map(|_| name));
                    place += name.len();
                    start = place;
                }
                None => place += first.len_utf8(),
            }
        }
        run.loose.push(&word[start..]);
        let most = if run.loose.len() == 1 { 3 } else { 2 };
        let is_short = |(place, part): (usize, &&str)| {
            // Digits may start a function's argument. Anywhere else they are an index.
            let is_argument = place > 0 && run.function.is_some();
            let letters = part.trim_start_matches(|c: char| is_argument && c.is_ascii_digit());
            letters.chars().all(is_letter) && letters.chars().count() <= most
        };
        // `powln` names two functions and nothing for them to take.
        let has_operand = run.function.is_none()
            || run.letters().next().is_some()
            || word.contains(|c: char| c.is_ascii_digit())
            || word.contains("pi")
            || GREEK.iter().any(|(name, _)| word.contains(name));
        (has_operand && word.chars().count() > 1 && run.loose.iter().enumerate().all(is_short))
            .then_some(run)
    }

    fn letters(&self) -> impl Iterator<Item = char> {
        self.loose.iter().flat_map(|part| part.chars()).filter(|&c| is_letter(c))
    }
}

fn ends_operand(symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Number(_) | Symbol::Constant(_) | Symbol::Name(_) | Symbol::Close(_))
}

/// A formula's tokens with every word whole.
pub struct Wording<'a> {
    pub arena: &'a Arena,
    pub scope: &'a dyn Scope,
    pub tokens: &'a [Token],
}

impl Wording<'_> {
    fn at(&self, place: usize) -> Symbol {
        self.tokens.get(place).map_or(Symbol::End, |token| token.symbol)
    }

    /// Whether the token at a place multiplies the one before it with no sign between them.
    fn is_side_by_side(&self, place: usize) -> bool {
        let is_function_power = matches!(self.at(place.wrapping_sub(3)), Symbol::Callee(_))
            && matches!(self.at(place.wrapping_sub(2)), Symbol::Caret | Symbol::Subscript);
        match (self.at(place.wrapping_sub(1)), self.at(place)) {
            (Symbol::Name(name), Symbol::Open(_)) => {
                let name = self.arena.name(name);
                name.chars().count() == 1 && !self.scope.is_taken(name)
            }
            (
                before,
                Symbol::Name(_)
                | Symbol::Constant(_)
                | Symbol::Callee(_)
                | Symbol::Open(_)
                | Symbol::Radical(_),
            ) => ends_operand(before) && !is_function_power,
            _ => false,
        }
    }

    pub fn add_clues(&self, clues: &mut Clues) {
        const MOST_NAMED: usize = 64;
        let has_diff = self.tokens.iter().any(|token| token.symbol == Symbol::Callee(Callee::Diff));
        for (place, token) in self.tokens.iter().enumerate() {
            clues.omits_star |= self.is_side_by_side(place);
            let named = match token.symbol {
                Symbol::Star => {
                    clues.has_star = true;
                    None
                }
                Symbol::Derivative { var, .. } | Symbol::Rate { var, .. } => Some(var),
                Symbol::Name(name) => {
                    let mut letters = self.arena.name(name).chars();
                    if let (Some(letter), None) = (letters.next(), letters.next())
                        && !clues.lone.contains(&letter)
                    {
                        clues.lone.push(letter);
                    }
                    let is_argument = self.at(place.wrapping_sub(1)) == Symbol::Comma
                        && matches!(self.at(place + 1), Symbol::Comma | Symbol::Close(_));
                    (has_diff && is_argument).then_some(name)
                }
                _ => None,
            };
            if clues.named.len() < MOST_NAMED {
                clues.named.extend(named.map(|var| self.arena.name(var).to_owned()));
            }
        }
    }

    /// The word at a place and its parts, if it may be a product there.
    fn run_at(&self, place: usize, clues: &Clues) -> Option<(Id, Run<'_>)> {
        let Symbol::Name(name) = self.at(place) else { return None };
        let word = self.arena.name(name);
        let run = Run::of(word)?;
        let is_called = self.at(place + 1) == Symbol::Open(Bracket::Round)
            && run.function.is_none()
            && (word.len() > 2 || MISSPELT.contains(&word));
        let is_differential = |place| matches!(self.at(place), Symbol::Name(name) if self.arena.name(name).starts_with('d'));
        let is_in_rate = is_differential(place)
            && (self.at(place.wrapping_sub(1)) == Symbol::Slash
                || (self.at(place + 1) == Symbol::Slash && is_differential(place + 2)));
        let stays = is_called
            || is_in_rate
            || self.scope.keeps_whole(word)
            || clues.named.iter().any(|named| named == word);
        (!stays).then_some((name, run))
    }

    /// Whether the run at a place shows by itself, or by the line's variables, that it is a product.
    fn speaks_for_itself(&self, place: usize, run: &Run, clues: &Clues) -> bool {
        let letters: Vec<char> = run.letters().collect();
        let is_lone = |letter: &char| clues.lone.contains(letter);
        let is_named = |letter: &char| clues.named.iter().any(|name| name.chars().eq([*letter]));
        if !clues.has_star && letters.iter().any(is_named) {
            return true;
        }
        let last = run.loose[run.loose.len() - 1];
        if let Some(function) = run.function {
            let is_applied =
                last.is_empty() && matches!(self.at(place + 1), Symbol::Open(_) | Symbol::Caret);
            let argument = last.trim_start_matches(|c: char| c.is_ascii_digit());
            // `cost` and `sect` are words too.
            let is_usual = ["x", "y", "θ", "xy"].contains(&argument)
                || (argument == "t" && (last != "t" || !["cos", "sec"].contains(&function)));
            let is_number = argument.is_empty() && ["ln", "sqrt"].contains(&function);
            let is_greek_angle = last.is_empty() && run.loose.len() > 2;
            return (is_usual && letters.len() <= 3)
                || is_number
                || is_greek_angle
                || (is_applied && letters.len() == 1)
                || (!clues.has_star && !letters.is_empty() && letters.iter().all(is_lone));
        }
        if run.loose == ["", "x"] {
            return true;
        }
        let is_exponential = last.ends_with('e')
            && letters[0] != 'e'
            && self.at(place + 1) == Symbol::Caret
            && (matches!(self.at(place + 2), Symbol::Open(_) | Symbol::Minus)
                || letters.iter().any(is_lone));
        let is_of_known_letters = clues.is_command
            && letters.len() > 1
            && letters[0] != letters[1]
            && letters.iter().all(is_lone);
        !clues.has_star && (is_exponential || is_of_known_letters)
    }

    /// Whether some run shows that the line leaves out a `*`.
    pub fn has_plain_product(&self, clues: &Clues) -> bool {
        (0..self.tokens.len()).any(|place| {
            self.run_at(place, clues)
                .is_some_and(|(_, run)| self.speaks_for_itself(place, &run, clues))
        })
    }

    /// The words to be read as products.
    pub fn products(&self, mut clues: Clues) -> FxHashSet<Id> {
        self.add_clues(&mut clues);
        if !clues.omits_star && !self.has_plain_product(&clues) {
            return FxHashSet::default();
        }
        let is_product = |place| {
            let (name, run) = self.run_at(place, &clues)?;
            // Beside a `*`, a word such as `cost` needs more than another product to be split.
            let is_word = run.loose.len() > 1 && clues.has_star && !self.is_side_by_side(place);
            (!is_word || self.speaks_for_itself(place, &run, &clues)).then_some(name)
        };
        (0..self.tokens.len()).filter_map(is_product).collect()
    }

    /// Where long names share a letter, as in `ax^2 + bx`, gives the formula for the other reading.
    pub fn note_long_names(&self, piece: Piece, reading: &mut Reading) {
        const LONGEST: usize = 200;
        if piece.text.len() > LONGEST {
            return;
        }
        let mut clues = Clues::default();
        self.add_clues(&mut clues);
        let runs: Vec<(usize, Id, Run)> = (0..self.tokens.len())
            .filter_map(|place| self.run_at(place, &clues).map(|(name, run)| (place, name, run)))
            .filter(|(.., run)| run.loose.len() == 1)
            .collect();
        let is_shared = |name: Id, letter: char| {
            clues.lone.contains(&letter)
                || runs
                    .iter()
                    .any(|(_, other, run)| *other != name && run.letters().any(|own| own == letter))
        };
        let is_doubled = |run: &Run| {
            run.letters().zip(run.letters().skip(1)).any(|(first, second)| first == second)
        };
        let is_suspect = |(_, name, run): &&(usize, Id, Run)| {
            run.letters()
                .any(|letter| is_shared(*name, letter) || (letter == 'x' && !clues.has_star))
        };
        let Some(&(_, first, _)) =
            runs.iter().find(is_suspect).filter(|_| !runs.iter().any(|(.., run)| is_doubled(run)))
        else {
            return;
        };
        let mut other = piece.text.to_owned();
        for (place, _, run) in runs.iter().rev() {
            let (span, start) = (self.tokens[*place].span(), piece.span().start);
            let letters: Vec<String> = run.letters().map(String::from).collect();
            other.replace_range(span.start - start..span.end - start, &letters.join("*"));
        }
        reading.note(format!(
            "`{}` is read as one variable; for products write `{}`, or use `:set names letters`",
            self.arena.name(first),
            super::visible(&other)
        ));
    }
}

impl Clues {
    pub fn naming(named: Vec<String>, is_command: bool) -> Clues {
        Clues { named, is_command, ..Clues::default() }
    }

    /// Takes in what the parts of one line show, so that all are read alike.
    pub fn gather(&mut self, arena: &mut Arena, pieces: &[Piece], scope: &dyn Scope) {
        let lexed: Vec<Vec<Token>> =
            pieces.iter().filter_map(|&piece| super::whole_words(arena, piece, scope)).collect();
        let wordings = || lexed.iter().map(|tokens| Wording { arena, scope, tokens });
        wordings().for_each(|wording| wording.add_clues(self));
        self.omits_star =
            self.omits_star || wordings().any(|wording| wording.has_plain_product(self));
    }
}

/// Whether a word could be a product of letters and functions.
pub fn is_run(word: &str) -> bool {
    Run::of(word).is_some()
}
