//! Why a text does not parse.

/// The rules that were tried in vain at the farthest place that any was.
pub struct Failure<R> {
    pub at: usize,
    pub expected: Vec<R>,
}

pub(super) struct Attempts<R> {
    at: usize,
    /// `None` stands for a rule that matched where it must not.
    rules: Vec<Option<R>>,
}

impl<R> Default for Attempts<R> {
    fn default() -> Self {
        Self { at: 0, rules: Vec::new() }
    }
}

impl<R> Attempts<R> {
    pub fn count_at(&self, at: usize) -> usize {
        if at == self.at { self.rules.len() } else { 0 }
    }

    /// A rule speaks for those of its parts that failed where it starts, unless just one did.
    ///
    /// `earlier` is the count from before it was tried.
    pub fn add(&mut self, rule: Option<R>, at: usize, earlier: usize) {
        if at >= self.at && self.count_at(at) != earlier + 1 {
            self.at = at;
            self.rules.truncate(earlier);
            self.rules.push(rule);
        }
    }
}

impl<R> From<Attempts<R>> for Failure<R> {
    fn from(attempts: Attempts<R>) -> Self {
        Self { at: attempts.at, expected: attempts.rules.into_iter().flatten().collect() }
    }
}
