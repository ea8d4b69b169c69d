//! The slots in which a subprogram remembers the tops of the runtime's stacks.

use super::Lowering;
use super::storage::Slot;

#[derive(Clone, Copy)]
pub enum Stack {
    /// Frames, and the arrays of recursive procedures.
    Frames,
    /// The variables that an address element can name.
    Exposed,
    /// The words that expressions make.
    Values,
}

impl Stack {
    const ALL: [Self; 3] = [Self::Frames, Self::Exposed, Self::Values];

    fn top(self) -> &'static str {
        ["stack_top", "exposed_top", "work_top"][self as usize]
    }
}

/// Each has an entry for each stack.
#[derive(Default)]
pub struct Marks {
    /// As the subprogram found it, if anything asks.
    bases: [Option<Slot>; 3],
    /// As the innermost block that has added to it left it.
    pub inner: [Option<Slot>; 3],
}

impl Lowering<'_, '_> {
    /// The slot with the top of a stack, for the block in hand.
    pub(super) fn mark_of(&mut self, stack: Stack) -> Slot {
        let Marks { bases, inner } = self.unit.marks;
        inner[stack as usize].or(bases[stack as usize]).unwrap_or_else(|| {
            let base = self.new_slot("top");
            *self.unit.marks.bases[stack as usize].insert(base)
        })
    }

    /// Remembers the top of a stack, which the block in hand has just added to.
    pub(super) fn new_mark(&mut self, stack: Stack) {
        // The end of the block goes back to this one.
        self.mark_of(stack);
        let mark = self.new_slot("top");
        self.unit.marks.inner[stack as usize] = Some(mark);
        self.save_top(stack, mark);
    }

    /// Drops what lies above the mark of the block in hand.
    pub(super) fn cut_back(&mut self, stack: Stack) {
        let mark = self.mark_of(stack);
        let top = self.address(mark).contents();
        self.writer.set(top, stack.top());
    }

    /// Drops all that the subprogram has added to a stack.
    pub(super) fn cut_back_to_base(&mut self, stack: Stack) {
        self.unit.marks.inner[stack as usize] = None;
        if self.unit.marks.bases[stack as usize].is_some() {
            self.cut_back(stack);
        }
    }

    /// Belongs at the start of a subprogram, and so is written once its body has been.
    pub(super) fn save_bases(&mut self) {
        for (stack, base) in Stack::ALL.into_iter().zip(self.unit.marks.bases) {
            base.into_iter().for_each(|base| self.save_top(stack, base));
        }
    }

    fn save_top(&mut self, stack: Stack, mark: Slot) {
        let (top, mark) = (self.writer.cell(stack.top()), self.address(mark));
        self.writer.send(top, mark);
    }
}
