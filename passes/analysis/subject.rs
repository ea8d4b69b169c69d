//! A program under transformation, with what is known of it.

use std::cell::{Cell, OnceCell};
use std::ops::Deref;

use super::escapes::{has_open_pointers, private_cells_by};
use super::facts::Nests;
use super::{Accesses, Blocks, Data, Definitions, Jumps, LineId, Mentions, PointsTo};
use crate::address::program::{
    Assumption, Form, Label, Name, NameSet, NamesAsValues, Program, Promise,
};
use crate::base::graph::{Dominators, Liveness};

/// Each analysis is made when a pass first asks for it, and serves all passes until one
/// [edits](Self::edit) the program. So a pass finds its changes first, and edits only if there are any.
pub struct Subject<'a> {
    program: &'a mut Program,
    known: Known,
    edits: usize,
    asked: Cell<Asked>,
    /// Whether the next edit is to leave a `copy` of the program as it was.
    wants_copy: bool,
    copy: Option<Program>,
}

/// The analyses that have been asked for, of those that look at the values of the data.
#[derive(Clone, Copy, Default)]
pub struct Asked {
    pub points_to: bool,
    pub loops: bool,
}

#[derive(Default)]
struct Known {
    forms: OnceCell<Vec<Form>>,
    accesses: OnceCell<Accesses>,
    mentions: OnceCell<Mentions>,
    jumps: OnceCell<Jumps>,
    blocks: OnceCell<Blocks>,
    dominators: OnceCell<Dominators>,
    private_cells: OnceCell<NameSet>,
    always_private_cells: OnceCell<NameSet>,
    has_open_pointers: OnceCell<bool>,
    liveness: OnceCell<Liveness<Name>>,
    definitions: OnceCell<Definitions>,
    points_to: OnceCell<PointsTo>,
    nests: OnceCell<Nests>,
}

impl Deref for Subject<'_> {
    type Target = Program;

    fn deref(&self) -> &Program {
        self.program
    }
}

impl<'a> Subject<'a> {
    pub fn new(program: &'a mut Program) -> Self {
        Self {
            program,
            known: Known::default(),
            edits: 0,
            asked: Cell::default(),
            wants_copy: false,
            copy: None,
        }
    }

    /// Forgets all that is known.
    pub fn edit(&mut self) -> &mut Program {
        self.keep_copy();
        self.known = Known::default();
        self.edits += 1;
        self.program
    }

    /// Starts to note what is asked, and if `copies`, what the program is before its first change.
    pub fn watch(&mut self, copies: bool) {
        (self.wants_copy, self.copy) = (copies, None);
        self.asked.take();
    }

    pub fn end_watch(&mut self) -> (Option<Program>, Asked) {
        self.wants_copy = false;
        (self.copy.take(), self.asked.get())
    }

    fn keep_copy(&mut self) {
        if std::mem::take(&mut self.wants_copy) {
            self.copy = Some(self.program.clone());
        }
    }

    /// No analysis looks at the assumptions.
    pub fn assume(&mut self, assumption: Assumption) {
        self.program.header.assume(assumption);
        self.program.header.drop_implied_assumptions();
    }

    /// How often the program has been [edited](Self::edit).
    pub fn edits(&self) -> usize {
        self.edits
    }

    /// No analysis looks at the promise.
    pub fn set_promise(&mut self, promise: Option<Promise>) {
        self.program.header.set_promise(promise);
    }

    /// Drops the labels of ours that nothing names. What has found them stays true without them.
    pub fn drop_spare_labels(&mut self) {
        self.keep_copy();
        let (jumps, held) = (self.jumps(), NamesAsValues::in_data(self));
        let values = [&self.accesses().values.names, &held.names];
        let is_spare = |label: Label| {
            matches!(label, Label::Name(name) if jumps.count(label) == 0
                && !jumps.is_taken(label)
                && self.names.is_invented(name)
                && !values.iter().any(|values| values.contains(&name)))
        };
        let marks = self.marks().map(|(line, mark)| (line, mark.label));
        for (line, label) in marks.filter(|&(_, label)| is_spare(label)).collect::<Vec<_>>() {
            self.program.lines[line].labels.retain(|mark| mark.label != label);
        }
        let Known { accesses, jumps, .. } = std::mem::take(&mut self.known);
        self.known = Known { accesses, jumps, ..Known::default() };
        if self.lines.last().is_some_and(|end| end.is_empty()) {
            self.edit().lines.pop();
        }
    }

    /// The forms that stand anywhere.
    pub fn present_forms(&self) -> &[Form] {
        self.known.forms.get_or_init(|| {
            let mut present = Vec::new();
            self.forms(&mut |form, _| {
                if !present.contains(&form) {
                    present.push(form);
                }
            });
            present
        })
    }

    pub fn accesses(&self) -> &Accesses {
        self.known.accesses.get_or_init(|| Accesses::of(self))
    }

    pub fn mentions(&self) -> &Mentions {
        self.known.mentions.get_or_init(|| Mentions::of(self, self.accesses()))
    }

    pub fn jumps(&self) -> &Jumps {
        let taken = || self.labels_taken_by(&self.accesses().values);
        self.known.jumps.get_or_init(|| Jumps::with_taken(self, taken))
    }

    pub fn blocks(&self) -> &Blocks {
        self.known.blocks.get_or_init(|| Blocks::of(self, self.jumps()))
    }

    pub(super) fn dominators(&self) -> &Dominators {
        self.known.dominators.get_or_init(|| Dominators::of(&self.blocks().graph))
    }

    /// Whether a run that gets to `line` has been at `earlier`. It is false where no run gets.
    pub fn dominates(&self, earlier: LineId, line: LineId) -> bool {
        let (upper, lower) = (self.blocks().block_of(earlier), self.blocks().block_of(line));
        self.dominators().dominates(upper, lower) && (upper != lower || earlier <= line)
    }

    /// The cells that are private with data [like the header's](Data::LikeHeader).
    pub fn private_cells(&self) -> &NameSet {
        let find = || private_cells_by(self.accesses(), self, Data::LikeHeader);
        self.known.private_cells.get_or_init(find)
    }

    /// Those that are private with [any data](Data::Any). The local transformations, which run
    /// unasked, follow only these.
    pub fn always_private_cells(&self) -> &NameSet {
        if !self.has_open_pointers() {
            return self.private_cells();
        }
        let find = || private_cells_by(self.accesses(), self, Data::Any);
        self.known.always_private_cells.get_or_init(find)
    }

    pub fn has_open_pointers(&self) -> bool {
        *self.known.has_open_pointers.get_or_init(|| has_open_pointers(self))
    }

    /// Of the private cells.
    pub fn liveness(&self) -> &Liveness<Name> {
        let find = || self.blocks().liveness(self.accesses(), self.private_cells());
        self.known.liveness.get_or_init(find)
    }

    pub fn definitions(&self) -> &Definitions {
        self.known.definitions.get_or_init(|| Definitions::of(self))
    }

    pub fn points_to(&self) -> &PointsTo {
        self.asked.set(Asked { points_to: true, ..self.asked.get() });
        self.known.points_to.get_or_init(|| PointsTo::of(self, self.private_cells()))
    }

    pub(super) fn nests(&self) -> &Nests {
        self.asked.set(Asked { loops: true, ..self.asked.get() });
        self.known.nests.get_or_init(|| Nests::of(self))
    }
}
