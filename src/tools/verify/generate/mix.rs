//! How often one program makes each choice.
//!
//! A generator that always uses everything writes programs that are all alike, in which one shape
//! keeps another from ever being transformed. So each program leaves most shapes out, and may dwell
//! on one (Groce et al., "Swarm testing", 2012).

use fastrand::Rng;
use rustc_hash::FxHashMap;

pub struct Mix {
    /// How likely a choice is to be used at all, in percent.
    breadth: u8,
    /// For each question that has come up, the weight of each answer.
    weights: FxHashMap<&'static str, Vec<u32>>,
}

impl Mix {
    pub fn new(random: &mut Rng) -> Self {
        Self { breadth: [25, 40, 60, 100][random.usize(..4)], weights: FxHashMap::default() }
    }

    /// One of `count` answers to a question. The weights are drawn when it is first asked.
    pub fn choose(&mut self, question: &'static str, count: usize, random: &mut Rng) -> usize {
        let breadth = self.breadth;
        let weights = self.weights.entry(question).or_insert_with(|| draw(count, breadth, random));
        let mut ticket = random.u32(..weights.iter().sum::<u32>());
        for (answer, &weight) in weights.iter().enumerate() {
            if ticket < weight {
                return answer;
            }
            ticket -= weight;
        }
        0
    }
}

fn draw(count: usize, breadth: u8, random: &mut Rng) -> Vec<u32> {
    let mut weights = vec![0; count];
    for weight in &mut weights {
        if random.u8(..100) < breadth {
            *weight = [1, 2, 2, 4, 16][random.usize(..5)];
        }
    }
    weights[random.usize(..count)] += 1;
    weights
}
