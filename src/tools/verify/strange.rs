//! Makes data of other kinds than a header's. A translation must be right for them, or refuse them.

use fastrand::Rng;

use super::data::{Data, Datum, Setting, named_labels, shown};
use crate::address::program::{Bounds, Name, Program, work_names};

pub struct Strangers<'a> {
    program: &'a Program,
    header: &'a Data,
    /// The user's cells and sequences.
    cells: Vec<Name>,
    labels: Vec<Name>,
    random: Rng,
}

impl<'a> Strangers<'a> {
    pub fn new(program: &'a Program, header: &'a Data, seed: u64) -> Self {
        let (ours, variable) = (work_names(program), program.variable_names());
        let is_users = |name: &Name| {
            name.device().is_none()
                && !ours.contains(name)
                && !variable.contains(name)
                && !program.names.is_invented(*name)
        };
        let mut labels: Vec<_> = named_labels(program).filter(is_users).collect();
        labels.sort_unstable();
        let is_cell =
            |name: &Name| program.names.is_one_word(*name) && labels.binary_search(name).is_err();
        let cells = program.names.iter().filter(is_users).filter(is_cell).collect();
        Self { program, header, cells, labels, random: Rng::with_seed(seed) }
    }

    /// The header's data with a change or two. More would seldom leave a source that ends well.
    pub fn draw(&mut self) -> Data {
        let mut data = Data { is_strange: true, ..self.header.clone() };
        for _ in 0..self.random.usize(1..=2) {
            let added = match self.random.u8(..10) {
                0..3 => self.change(&mut data, Self::with_fraction),
                3..6 => self.change(&mut data, |this, _| this.any_value()),
                6 => self.resize(&mut data),
                7 => self.unfilled_cell(&data),
                8 => self.other_shape(),
                _ => self.other_places(),
            };
            data.settings.extend(added.into_iter().flatten());
        }
        data
    }

    fn text(&self, name: Name) -> &'a str {
        &self.program.names[name]
    }

    fn cell(&mut self) -> Option<&'a str> {
        let name = *self.random.choice(&self.cells)?;
        Some(self.text(name))
    }

    fn change(
        &mut self,
        data: &mut Data,
        new: fn(&mut Self, &Datum) -> Option<Datum>,
    ) -> Option<Vec<Setting>> {
        let setting = self.random.choice(&mut data.settings)?;
        let value = self.random.choice(&mut setting.values)?;
        *value = new(self, value)?;
        None
    }

    /// A tenth shows the order of additions, which a half does not.
    fn with_fraction(&mut self, value: &Datum) -> Option<Datum> {
        let Datum::Whole(whole) = *value else { return None };
        Some(Datum::Real(whole as f64 + [0.1, 0.5, -0.3][self.random.usize(..3)]))
    }

    fn any_value(&mut self) -> Option<Datum> {
        Some(Datum::Text(match self.random.u8(..12) {
            0..3 => {
                let label = *self.random.choice(&self.labels)?;
                self.text(label).to_owned()
            }
            3..6 => self.cell()?.to_owned(),
            6 => format!("{} ⊕ 1", self.cell()?),
            // As an index, it leads from one sequence into another.
            7 => format!("{} ⊖ {}", self.cell()?, self.cell()?),
            8 => "∅".to_owned(),
            9 => ["op(-)", "op(×)", "op(<)"][self.random.usize(..3)].to_owned(),
            _ => return Some(Datum::Whole(self.address())),
        }))
    }

    /// A small one, or one of those that the concrete level gives out first.
    fn address(&mut self) -> i64 {
        [0, 100, 1_000, 10_000][self.random.usize(..4)] + self.random.i64(0..4)
    }

    fn resize(&mut self, data: &mut Data) -> Option<Vec<Setting>> {
        let values = &mut self.random.choice(&mut data.settings)?.values;
        if values.len() > 1 && self.random.bool() {
            values.pop();
        } else {
            values.push(values.last()?.clone());
        }
        None
    }

    fn unfilled_cell(&mut self, data: &Data) -> Option<Vec<Setting>> {
        let subject = match self.random.u8(..4) {
            0 => format!("'{}", self.address()),
            1 => format!("'({} ⊕ 1)", self.cell()?),
            _ => format!("'{}", self.cell()?),
        };
        let values = vec![self.any_value().unwrap_or(Datum::Real(2.5))];
        let is_new = data.settings.iter().all(|setting| setting.subject != subject);
        is_new.then(|| vec![Setting { subject, values }])
    }

    fn other_shape(&mut self) -> Option<Vec<Setting>> {
        let arrays: Vec<_> = self.program.header.arrays().collect();
        let name = self.random.choice(arrays)?.name;
        Some(vec![Setting::array(self.bounds(name, true))])
    }

    /// Two names get places. Only arrays may overlap: a dump does not say that it is a translation,
    /// and so cannot refuse a plain cell that lies over another.
    fn other_places(&mut self) -> Option<Vec<Setting>> {
        let (first, mut settings) = (self.address(), Vec::new());
        let near = [0, 1, 50][self.random.usize(..3)];
        for place in [first, first + near] {
            let name = *self.random.choice(&self.cells)?;
            let is_array = self.program.header.arrays().any(|array| array.name == name);
            let place = if is_array { place } else { 1_000 * (100 + name.index() as i64) };
            settings.push(Setting::array(format!("{} at {place}", self.bounds(name, false))));
        }
        Some(settings)
    }

    /// An item of an `array` line. One that `grows` still has all the elements that it had.
    fn bounds(&mut self, name: Name, grows: bool) -> String {
        let (program, text) = (self.program, self.text(name));
        let show = |figure| shown(figure, program);
        let mut more = || if grows { self.random.u8(..2) } else { 0 };
        match program.header.arrays().find(|array| array.name == name).map(|it| &it.bounds) {
            Some(Bounds::Indexed { ranges, .. }) => {
                let ranges = ranges.iter().map(|(first, last)| {
                    format!(
                        "({}) - {}..({}) + {}",
                        show(first),
                        more() * more(),
                        show(last),
                        more()
                    )
                });
                let ranges = ranges.collect::<Vec<_>>().join(", ");
                format!("{text}({ranges}) by {}", ["rows", "columns"][usize::from(more() * more())])
            }
            Some(Bounds::Last(last)) => format!("{text}(({}) + {})", show(last), more() + more()),
            Some(Bounds::Growing) => format!("{text}(*)"),
            None => {
                let subject = format!("'{text}");
                let list = self.header.settings.iter().find(|setting| setting.subject == subject);
                format!("{text}({})", list.map_or(0, |list| list.values.len() - 1))
            }
        }
    }
}
