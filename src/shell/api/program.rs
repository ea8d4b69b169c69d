//! Reading, translating, running, verifying and printing a program.

use std::rc::Rc;
use std::sync::Arc;
use std::{fmt, mem};

use super::{
    Diagnostic, Error, Image, Language, Machine, Options, Run, Spelling, Style, Target,
    Verification, on_deep_stack,
};
use crate::address::library::NoFiles;
use crate::address::program;
use crate::address::syntax::Printer;
use crate::base::diagnostics::{self, Sources};
use crate::base::limits;
use crate::base::text::{self, Content};
use crate::interpreter;
use crate::pipeline::{self, Artifact, Loader, Notes, Pipeline};
use crate::tools::verify::{Bench, Rival, Search};

/// A valid program of the Address language, with its data and the libraries that it calls.
///
/// It never changes, and a clone is cheap.
#[derive(Clone)]
pub struct Program {
    tree: Arc<Tree>,
    /// What its positions point into, through every translation.
    sources: Arc<Sources>,
    language: Language,
}

impl Program {
    /// Reads a text. `name` is what errors call it, and need not be that of a file.
    ///
    /// A text in another language is lowered to an Address program, and runs as that does.
    ///
    /// ```
    /// use adres::{Language, Options, Program};
    ///
    /// let text = "use sorting\narray x(1..3)\n'x_1 = 3, 1, 2\nresult x\nPg sort {x, 3}";
    /// let program = Program::read(Language::Address, "sort.adr", text)?;
    /// assert_eq!(program.run(&Options::new())?.results, "'x_{1} = 1, 2, 3\n");
    /// # Ok::<(), adres::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The text is not a valid program, or has a `use` of a file: only the built-in libraries are at hand.
    pub fn read(language: Language, name: &str, text: &str) -> Result<Self, Error> {
        on_deep_stack(|| {
            let mut sources = Sources::default();
            let tree = read(language, name, text, &mut sources)
                .map_err(|errors| Error::new(errors, &sources))?;
            Ok(Self { tree: Arc::new(Tree(tree)), sources: Arc::new(sources), language })
        })
    }

    /// The text of the program in the Address language, which reads back as the same program.
    ///
    /// ```
    /// use adres::{Language, Program, Spelling};
    ///
    /// let program = Program::read(Language::Address, "copy.adr", "''a=>b")?;
    /// assert_eq!(program.print(Spelling::Book)?, "²a ⇒ b\n");
    /// # Ok::<(), adres::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Only if no thread can be started.
    pub fn print(&self, spelling: Spelling) -> Result<String, Error> {
        on_deep_stack(|| Ok(Printer::program(&self.tree.0, spelling.inner())))
    }

    /// Interprets the program.
    ///
    /// # Errors
    ///
    /// The program does something that has no meaning, such as reading a cell that was never set;
    /// or the run reaches [its limit](Options::limit), or prints more than 64 MB.
    pub fn run(&self, options: &Options) -> Result<Run, Error> {
        Run::of(&self.sources, options, |console, sources| {
            interpreter::run(&self.tree.0, sources, console)
        })
    }

    /// A program in another style, narrower or wider, that prints the same.
    ///
    /// ```
    /// use adres::{Language, Options, Program, Spelling, Style};
    ///
    /// let options = Options::new();
    /// let program = Program::read(Language::Address, "mean.adr", "Пч ('a + 'b) : 2")?;
    /// let lowered = program.translate(Style::ThreeAddress, &options)?;
    /// assert_eq!(
    ///     lowered.print(Spelling::Book)?,
    ///     "style three-address\n\n'a + 'b ⇒ r1\n'r1 : 2 ⇒ r1\nПч 'r1\n"
    /// );
    /// let raised = lowered.translate(Style::Free, &options)?;
    /// assert_eq!(raised.print(Spelling::Book)?, "Пч ('a + 'b) : 2\n");
    /// # Ok::<(), adres::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A pass refuses the program.
    pub fn translate(&self, style: Style, options: &Options) -> Result<Self, Error> {
        on_deep_stack(|| {
            let (Artifact::Program(tree), _) = self.translated(style.into(), options)? else {
                unreachable!("a translation to a style gives a program");
            };
            Ok(Self { tree: Arc::new(Tree(Rc::unwrap_or_clone(tree))), ..self.clone() })
        })
    }

    /// Translates the program, with its data and [its input](Options::input), to machine code.
    ///
    /// # Errors
    ///
    /// A pass refuses the program, or the machine has no room or no means for it.
    pub fn compile(&self, machine: Machine, options: &Options) -> Result<Image, Error> {
        on_deep_stack(|| {
            let (Artifact::Image(image), notes) = self.translated(machine.into(), options)? else {
                unreachable!("a translation to a machine gives an image");
            };
            let warnings = Diagnostic::all(&notes.warnings, &self.sources);
            Ok(Image { inner: Rc::unwrap_or_clone(image), warnings })
        })
    }

    /// Tests that every pass on the way to a style or a machine keeps what the program prints, on
    /// the header's data and on [generated data](Options::mappings) of the same shape.
    ///
    /// ```
    /// use adres::{Language, Machine, Options, Program};
    ///
    /// let program = Program::read(Language::Address, "double.adr", "'a = 21\nprint 2 * 'a")?;
    /// let verification = program.verify(Machine::Ural, &Options::new().mappings(10))?;
    /// assert!(verification.passed(), "{verification}");
    /// assert!(verification.agreed() > 1);
    /// # Ok::<(), adres::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A pass refuses the program. A difference is no error: the [`Verification`] tells of it.
    pub fn verify(
        &self,
        target: impl Into<Target>,
        options: &Options,
    ) -> Result<Verification, Error> {
        let target = target.into();
        on_deep_stack(|| {
            let pipeline = self.pipeline(target, options);
            let sources = &*self.sources;
            let search = Search {
                bench: Bench { context: options.context(sources), limit: options.limit },
                source: &self.tree.0,
                rival: Rival::Translation(&pipeline),
                // The header of a program from another language is ours, and takes no data.
                mappings: if self.language == Language::Address { options.mappings } else { 0 },
                seed: options.seed,
            };
            search.run().map(Verification).map_err(|error| Error::new(error, sources))
        })
    }

    fn pipeline(&self, target: Target, options: &Options) -> Pipeline {
        let from = target.inner().starting_style(&self.tree.0, self.language.inner());
        Pipeline::new(from, target.inner(), &options.optimisation.into())
    }

    fn translated(&self, target: Target, options: &Options) -> Result<(Artifact, Notes), Error> {
        let (tree, pipeline) = (self.tree.0.clone(), self.pipeline(target, options));
        let (context, mut notes) = (options.context(&self.sources), Notes::default());
        let artifact = pipeline::translate(tree, &pipeline, context, &mut notes, |_| Ok(()))
            .map_err(|halt: pipeline::Halt| Error::new(halt, &self.sources))?;
        Ok((artifact, notes))
    }
}

impl fmt::Debug for Program {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.sources.files().first().map_or("", |file| &file.name);
        formatter.debug_struct("Program").field("name", &name).finish_non_exhaustive()
    }
}

fn read(
    language: Language,
    name: &str,
    text: &str,
    sources: &mut Sources,
) -> Result<program::Program, Vec<diagnostics::Diagnostic>> {
    let text = text::add_text(name.to_owned(), text.as_bytes(), Content::Program, None, sources)?;
    let loaded = Loader::new(sources, NoFiles).load(language.inner(), text)?;
    Ok(loaded.into_program()?.expect("each language of the API lowers to a program"))
}

/// A program that is dropped on a deep stack, since that recurses as any other walk does.
struct Tree(program::Program);

impl Drop for Tree {
    fn drop(&mut self) {
        let mut tree = Some(mem::take(&mut self.0));
        if limits::on_deep_stack(|| tree = None).is_err() {
            // A leak is the lesser harm.
            mem::forget(tree);
        }
    }
}
