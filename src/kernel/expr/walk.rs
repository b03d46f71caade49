//! Walks over the graph. Each visits a shared node once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Arena, Features, Id, Ids, Node};

/// Below this size, visiting a node twice is cheaper than remembering it.
const SMALL: u32 = 48;

impl Arena {
    /// Calls `visit` on nodes from the top down; it returns whether to look inside. A node may be
    /// visited more than once, but not exponentially often.
    pub fn scan(&self, root: Id, visit: &mut impl FnMut(Id) -> bool) {
        self.scan_unseen(root, &mut FxHashSet::default(), visit);
    }

    fn scan_unseen(&self, id: Id, seen: &mut FxHashSet<Id>, visit: &mut impl FnMut(Id) -> bool) {
        if (self.size(id) < SMALL || seen.insert(id)) && visit(id) {
            for &child in self.args(id) {
                self.scan_unseen(child, seen, visit);
            }
        }
    }

    pub fn any(&self, root: Id, mut is_wanted: impl FnMut(Id) -> bool) -> bool {
        let mut found = false;
        self.scan(root, &mut |id| {
            found = found || is_wanted(id);
            !found
        });
        found
    }

    /// The distinct parts that are wanted, outermost first, among those with one of the features.
    pub fn find_all(&self, root: Id, any_of: Features, is_wanted: impl Fn(Id) -> bool) -> Ids {
        let (mut found, mut seen) = (Ids::new(), FxHashSet::default());
        self.scan(root, &mut |id| {
            if self.has(id, any_of) && is_wanted(id) && seen.insert(id) {
                found.push(id);
            }
            self.has(id, any_of)
        });
        found
    }

    pub fn contains(&self, root: Id, var: Id) -> bool {
        self.quickly_contains(root, var).unwrap_or_else(|| self.any(root, |id| id == var))
    }

    /// The variables, in byte order of their names.
    pub fn variables(&self, root: Id) -> Ids {
        let mut found = Ids::new();
        self.scan(root, &mut |id| {
            if self.node(id) == Node::Var {
                found.push(id);
            }
            !self.is_constant(id)
        });
        found.sort_unstable_by_key(|id| id.0);
        found.dedup();
        found.sort_unstable_by_key(|&id| self.name(id));
        found
    }

    /// The first of some names that no variable or unknown function of these expressions has.
    pub fn free_name<'n>(&self, names: &[&'n str], roots: &[Id]) -> Option<&'n str> {
        let is_used = |name: &str, root: Id| {
            self.uses_unknown(root, name)
                || self.find_variable(name).is_some_and(|var| self.contains(root, var))
        };
        names.iter().copied().find(|name| !roots.iter().any(|&root| is_used(name, root)))
    }

    /// Whether an unknown function of this name occurs.
    pub fn uses_unknown(&self, root: Id, name: &str) -> bool {
        self.has(root, Features::UNKNOWN)
            && self.any(root, |part| self.unknown(part).is_some_and(|unknown| unknown.name == name))
    }

    /// The variables apart from `e`, which may yet turn out to be Euler's number.
    pub fn free_variables(&self, root: Id) -> Ids {
        let mut found = self.variables(root);
        found.retain(|&mut var| self.name(var) != "e");
        found
    }

    /// Every distinct node, children before parents.
    pub fn post_order(&self, roots: &[Id]) -> Vec<Id> {
        fn visit(arena: &Arena, id: Id, seen: &mut FxHashSet<Id>, order: &mut Vec<Id>) {
            if seen.insert(id) {
                for &child in arena.args(id) {
                    visit(arena, child, seen, order);
                }
                order.push(id);
            }
        }
        let mut seen = FxHashSet::with_capacity_and_hasher(28, Default::default());
        let mut order = Vec::with_capacity(28);
        for &root in roots {
            visit(self, root, &mut seen, &mut order);
        }
        order
    }

    /// Replaces all the given parts at once, without looking inside their replacements.
    pub fn substitute(&mut self, root: Id, replacements: &[(Id, Id)]) -> Id {
        self.replace(root, &mut replacements.iter().copied().collect())
    }

    fn replace(&mut self, id: Id, done: &mut FxHashMap<Id, Id>) -> Id {
        if let Some(&result) = done.get(&id) {
            return result;
        }
        let mut children = self.parts(id);
        if children.is_empty() {
            return id;
        }
        for child in &mut children {
            *child = self.replace(*child, done);
        }
        self.meter.record(children.len() as u64);
        let result = self.rebuild(id, &children);
        done.insert(id, result);
        result
    }

    /// The same node with the child at `place` replaced.
    pub fn with_child(&mut self, parent: Id, place: usize, child: Id) -> Id {
        let mut children = self.parts(parent);
        children[place] = child;
        self.rebuild(parent, &children)
    }
}
