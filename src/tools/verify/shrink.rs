//! Makes data as small as it can be while it still shows a difference.

use super::data::{Data, Datum};
use crate::address::program::Program;

/// Candidates after which the data is taken as it is.
const MOST_TRIES: usize = 3_000;

/// Lowers the constants, which cuts the lists, and moves every number towards 0.
pub fn shrink(mut data: Data, program: &Program, mut shows: impl FnMut(&Data) -> bool) -> Data {
    let mut tries = 0..MOST_TRIES;
    let mut adopt = |data: &mut Data, change: &dyn Fn(&mut Data)| {
        tries.next()?;
        let mut candidate = data.clone();
        change(&mut candidate);
        let (candidate, _) = candidate.fitted(program)?;
        (candidate != *data && shows(&candidate)).then(|| *data = candidate)
    };
    loop {
        let before = data.clone();
        for line in 0..data.settings.len() {
            adopt(&mut data, &|data| {
                for value in &mut data.settings[line].values {
                    *value = smaller(value).into_iter().next().unwrap_or(value.clone());
                }
            });
            for index in 0..data.settings[line].values.len() {
                while let Some(value) = data.settings[line].values.get(index)
                    && smaller(value).into_iter().any(|value| {
                        adopt(&mut data, &|data| data.settings[line].values[index] = value.clone())
                            .is_some()
                    })
                {}
            }
        }
        if data == before {
            return data;
        }
    }
}

/// Simpler values of the same kind, the simplest first.
fn smaller(value: &Datum) -> Vec<Datum> {
    match *value {
        Datum::Whole(whole) => {
            let size = |x: i64| (x.unsigned_abs(), x < 0);
            let nearer = (1..63).map(|halvings| whole - whole / (1 << halvings));
            let all = [0, 1, -1, whole.saturating_abs()].into_iter().chain(nearer);
            let all = all.chain([whole - whole.signum()]);
            all.filter(|&x| size(x) < size(whole)).map(Datum::Whole).collect()
        }
        Datum::Real(real) => {
            let size = |x: f64| (x.fract() != 0.0, x.abs(), x.is_sign_negative());
            let tenths = (real * 10.0).trunc() / 10.0;
            let all = [0.0, 1.0, -1.0, (real / 2.0).trunc(), real.trunc(), 0.5, tenths, real.abs()];
            all.into_iter().filter(|&x| size(x) < size(real)).map(Datum::Real).collect()
        }
        Datum::Text(_) => Vec::new(),
    }
}
