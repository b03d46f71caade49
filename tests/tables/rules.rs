use super::{POINTS, POLE, is_close, pairs, slope};
use crate::algebra::context::Context;
use crate::algebra::eval::float_at;
use crate::algebra::rules::{Chapter, Rule, Step};
use crate::kernel::expr::{Arena, Features, Id, Node, Stored};
use crate::kernel::number::{Relation, Sign};
use crate::language::syntax::read_builtin;
use crate::output::answer::Answer;
use crate::shell::workspace::Workspace;
use crate::tutor::{apply, book};

/// Where a formula is tried. Its letters take the two `values` in turn at `x = start`, and `u` and
/// `v` move as functions of `x` do.
#[derive(Clone, Copy, Debug)]
struct Trial {
    values: [f64; 2],
    start: f64,
    x: f64,
}

impl Trial {
    fn letter(self, name: &str) -> f64 {
        let moved = self.x - self.start;
        match name {
            "x" => self.x,
            "u" => self.values[0] + moved.sin() / 2.0,
            "v" => self.values[1] + moved * (moved - 0.75),
            "w" => self.start,
            _ => self.values[1],
        }
    }

    fn slope(self, formula: &Formula, by: &str) -> f64 {
        if by == "x" {
            return slope(&|x| Trial { x, ..self }.value(formula), self.x);
        }
        let place = usize::from(by == "v");
        let along = |moved| {
            let mut trial = self;
            trial.values[place] = moved;
            trial.value(formula)
        };
        slope(&along, self.values[place])
    }

    fn value(self, formula: &Formula) -> f64 {
        float_at(&formula.arena, formula.id, |var| {
            match formula.pending.iter().find(|pending| pending.stand_in == var) {
                Some(pending) => self.slope(&pending.body, &pending.by),
                None => self.letter(formula.arena.name(var)),
            }
        })
    }

    fn meets(self, condition: &Condition) -> bool {
        let order = self.value(&condition.gap).partial_cmp(&0.0);
        order.is_some_and(|order| condition.relation.allows(Sign::from(order)))
    }
}

/// An expression in which a variable stands for each outermost derivative.
struct Formula {
    arena: Arena,
    id: Id,
    pending: Vec<Pending>,
}

struct Pending {
    stand_in: Id,
    body: Formula,
    by: String,
}

struct Condition {
    gap: Formula,
    relation: Relation,
}

impl Formula {
    fn of(source: &Arena, id: Id) -> Formula {
        let mut arena = Arena::default();
        let id = Stored::capture(source, id).restore(&mut arena);
        let (mut pending, mut replacements) = (Vec::new(), Vec::new());
        let is_derivative = |part| matches!(arena.node(part), Node::Diff(..));
        for part in arena.find_all(id, Features::PENDING, is_derivative) {
            let Node::Diff(body, by) = arena.node(part) else { continue };
            let stand_in = arena.variable(&format!("slope{}", pending.len()));
            let (body, by) = (Formula::of(&arena, body), arena.name(by).to_owned());
            pending.push(Pending { stand_in, body, by });
            replacements.push((part, stand_in));
        }
        let id = arena.substitute(id, &replacements);
        Formula { arena, id, pending }
    }
}

fn conditions(text: Option<&str>) -> Vec<Condition> {
    let read = |text| {
        let mut arena = Arena::default();
        let comparison = read_builtin(&mut arena, text);
        let Node::Compare(relation, left, right) = arena.node(comparison) else {
            panic!("{text} is no comparison");
        };
        let gap = arena.difference(left, right);
        Condition { gap: Formula::of(&arena, gap), relation }
    };
    text.into_iter().flat_map(|text| text.split(" and ")).map(read).collect()
}

/// Whether a rule is an identity, rather than a procedure that its command's tests cover.
fn is_identity(rule: &Rule) -> bool {
    let marks = [" where ", "f(", "dy/dx", "D = "];
    ![Chapter::Limits, Chapter::Equations, Chapter::Curves, Chapter::Slips].contains(&rule.chapter)
        && !marks.iter().any(|mark| rule.formula.contains(mark))
}

#[test]
fn every_formula_holds() {
    for rule in book().filter(is_identity) {
        let (equation, condition) = rule.statement();
        let mut arena = Arena::default();
        let equation = read_builtin(&mut arena, equation);
        let sides = [0, 1].map(|side| Formula::of(&arena, arena.args(equation)[side]));
        let conditions = conditions(condition);
        let trials = pairs().flat_map(|values| POINTS.map(|x| Trial { values, start: x, x }));
        let mut compared = 0;
        for trial in
            trials.filter(|trial| conditions.iter().all(|condition| trial.meets(condition)))
        {
            let [left, right] = sides.each_ref().map(|side| trial.value(side));
            // A derivative rule assumes that its parts are smooth. No other may narrow the domain.
            let is_exempt = rule.chapter == Chapter::Derivatives && right.is_nan();
            if left.abs() < POLE && !is_exempt {
                assert!(is_close(left, right), "{} at {trial:?}: {left}, {right}", rule.formula);
                compared += 1;
            }
        }
        assert!(compared >= 100, "{}", rule.formula);
    }
}

fn uses(step: &Step, rule: &Rule) -> bool {
    step.rules.contains(rule) || step.details.iter().any(|detail| uses(detail, rule))
}

fn example_uses(rule: &Rule) -> bool {
    let mut workspace = Workspace::default();
    let (set_up, line) = rule.example.rsplit_once("; ").unwrap_or(("", &rule.example));
    for line in set_up.split("; ") {
        assert!(workspace.run(line).answer.is_ok(), "{line}");
    }
    if let Some((_, subject)) =
        line.strip_prefix(":apply ").and_then(|arguments| arguments.split_once(", "))
    {
        // Several identities may share a name, so this one is also applied by itself.
        let runs = workspace.run(line).answer.is_ok();
        let subject = read_builtin(&mut workspace.algebra, subject);
        return runs
            && apply(
                &mut workspace.algebra,
                &Context::default(),
                std::slice::from_ref(rule),
                &[],
                subject,
            )
            .is_ok();
    }
    if line.starts_with(":check ") {
        let Ok(Answer::Judged(judgement)) = workspace.run(line).answer else { return false };
        return judgement.accounts.iter().flatten().any(|misstep| misstep.rule == rule.name);
    }
    let answer = workspace.run(&format!(":steps {line}")).answer;
    let Ok(Answer::Explained { derivations, .. }) = answer else { return false };
    derivations.iter().flat_map(|derivation| &derivation.steps).any(|step| uses(step, rule))
}

#[test]
fn every_example_uses_its_rule() {
    let unused = book().filter(|rule| !example_uses(rule));
    let unused: Vec<_> = unused.map(|rule| format!("{}: {}", rule.name, rule.example)).collect();
    assert!(unused.is_empty(), "{unused:#?}");
}
