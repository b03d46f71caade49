//! What a search found, together with where it could not tell.

use crate::language::notation::Prose;

/// Why something may be missing from an answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// Such as "near 1.2" or "on (4, ∞)".
    Where(Prose),
    /// The end of "could not tell whether ...".
    Whether(&'static str),
    /// There are known to be more than can be listed.
    Endless,
}

/// Only `real` can start one, from a search that covered everything outside its doubts. So whoever
/// says "none" or "complete" has a proof of it.
#[derive(Clone, Debug)]
pub struct Search<T> {
    pub found: T,
    doubts: Vec<Doubt>,
}

impl<T> Search<T> {
    pub(super) fn new(found: T, doubts: Vec<Doubt>) -> Search<T> {
        Search { found, doubts }
    }

    /// Whether nothing can have been missed.
    pub fn is_complete(&self) -> bool {
        self.doubts.is_empty()
    }

    /// Whether all that is missing is known to be.
    pub fn is_certain(&self) -> bool {
        self.doubts.iter().all(|doubt| *doubt == Doubt::Endless)
    }

    pub fn doubt(&mut self, doubt: Doubt) {
        self.doubts.extend((!self.doubts.contains(&doubt)).then_some(doubt));
    }

    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Search<U> {
        Search { found: change(self.found), doubts: self.doubts }
    }

    pub fn doubts_alone(&self) -> Search<()> {
        Search { found: (), doubts: self.doubts.clone() }
    }

    /// What another search found. Its doubts become this one's.
    pub fn absorb<U>(&mut self, other: Search<U>) -> U {
        other.doubts.into_iter().for_each(|doubt| self.doubt(doubt));
        other.found
    }

    /// The words for having found nothing: `none` if that is proved.
    pub fn nothing(&self, none: &str) -> Prose {
        Prose::from(if self.is_complete() { none } else { "none found" })
    }

    /// Where something may have been missed, if anywhere.
    pub fn shortfall(&self) -> Option<Prose> {
        const MOST_LISTED: usize = 4;
        let (mut places, mut questions) = (Vec::new(), Vec::new());
        for doubt in &self.doubts {
            match doubt {
                Doubt::Where(place) => places.push(place.clone()),
                Doubt::Whether(question) => questions.push(format!("whether {question}").into()),
                Doubt::Endless => {}
            }
        }
        let more = if places.len() > MOST_LISTED { ", among other places" } else { "" };
        places.truncate(MOST_LISTED);
        if !places.is_empty() {
            let places = Prose::joined(places, " and ");
            questions.insert(0, Prose::from("what happens ").and(places).words(more));
        }
        let opening = Prose::from("not complete: gradus could not tell ");
        (!self.is_certain()).then(|| opening.and(Prose::joined(questions, ", or ")))
    }
}
