use super::{POINTS, POLE, is_close, pairs, slope};
use crate::expr::{Arena, Id, Node};
use crate::rewrite::{Chapter, Condition, Rule};
use crate::syntax::read_builtin;
use crate::workspace::{Answer, Workspace};
use crate::{calculus, rewrite};

fn all() -> impl Iterator<Item = &'static Rule> {
    calculus::rules().chain(rewrite::rules())
}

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

    fn value(self, arena: &Arena, id: Id) -> f64 {
        match arena.node(id) {
            Node::Var => self.letter(arena.name(id)),
            Node::Diff(body, var) if arena.name(var) == "x" => {
                slope(&|x| Trial { x, ..self }.value(arena, body), self.x)
            }
            Node::Diff(body, var) => {
                let place = usize::from(arena.name(var) == "v");
                let along = |moved| {
                    let mut trial = self;
                    trial.values[place] = moved;
                    trial.value(arena, body)
                };
                slope(&along, self.values[place])
            }
            _ => {
                let parts = arena.args(id).iter().map(|&part| self.value(arena, part));
                arena.operate(id, &parts.collect::<Vec<_>>())
            }
        }
    }
}

#[test]
fn every_formula_holds() {
    // These describe a procedure rather than an identity. The tests of their commands cover them.
    let is_equation =
        |rule: &&Rule| !rule.formula.contains(" where ") && !rule.formula.contains('F');
    for rule in all().filter(is_equation) {
        let mut arena = Arena::default();
        let sides = <[&str; 2]>::from(rule.sides()).map(|side| read_builtin(&mut arena, side));
        let trials = pairs().flat_map(|values| POINTS.map(|x| Trial { values, start: x, x }));
        let mut compared = 0;
        for trial in trials {
            if rule.condition == Condition::Positive && trial.values.iter().any(|&at| at <= 0.0) {
                continue;
            }
            let [left, right] = sides.map(|side| trial.value(&arena, side));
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

#[test]
fn every_example_uses_its_rule() {
    let is_used = |rule: &Rule| {
        let mut workspace = Workspace::default();
        if rule.example.contains("simplify = basic") {
            workspace.run(":set simplify basic");
        }
        let answer = workspace.run(&format!(":steps {}", rule.example)).answer;
        let Ok(Answer::Explained { derivations, .. }) = answer else { return false };
        let mut steps = derivations.iter().flat_map(|derivation| &derivation.steps);
        steps.any(|step| step.rule == rule || step.details.iter().any(|part| part.rule == rule))
    };
    let unused = all().filter(|rule| !rule.example.is_empty() && !is_used(rule));
    assert_eq!(unused.map(|rule| [rule.name, rule.example]).collect::<Vec<_>>(), [[""; 2]; 0]);
}
