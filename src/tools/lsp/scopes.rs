//! Which mentions of a name mean the same thing.
//!
//! A name is one thing throughout a program, but for a part, and where a `→` binds it. A loop
//! binds it in its scope, and a subprogram in whichever lines its call may run. A mention that
//! may mean either of two things makes them one, so that renaming it is always safe.

use std::collections::BTreeMap;
use std::ops::Range;

use petgraph::unionfind::UnionFind;

use super::document::touches;
use super::flow;
use crate::address::program::{Formula, FormulaKind, Item, Loop, Name, Outline, ScopeId};
use crate::address::syntax::{Draft, Mention, Usage};
use crate::base::diagnostics::Span;
use crate::base::graph::{FlowGraph, Node};

/// One thing that a name means.
#[derive(Default)]
pub struct Symbol<'a> {
    pub mentions: Vec<&'a Mention>,
    /// The loops and the `∅ →` that bind it.
    pub binders: Vec<&'a Formula>,
    /// Whether it is only ever a parameter.
    pub is_local: bool,
}

impl<'a> Symbol<'a> {
    pub fn of(draft: &'a Draft, mention: &Mention) -> Self {
        let has_it = |it: &Self| it.mentions.iter().any(|other| std::ptr::eq(*other, mention));
        Self::all(draft, &mention.text).into_iter().find(has_it).unwrap_or_default()
    }

    /// Everything that a text means.
    pub fn all(draft: &'a Draft, text: &str) -> Vec<Self> {
        let mentions: Vec<_> = draft.mentions.iter().filter(|each| each.text == text).collect();
        match (Outline::of(&draft.program), draft.program.names.find(text)) {
            _ if mentions.is_empty() => Vec::new(),
            (Ok(outline), Some(name)) => Resolver::new(&outline, name, &mentions).symbols(),
            _ => vec![Self { mentions, ..Self::default() }],
        }
    }

    /// Where it is bound, declared or marked, or else first written.
    pub fn definition(&self) -> Option<&'a Mention> {
        let binds = |mention: &&Mention| {
            mention.usage == Usage::Written
                && self.binders.iter().any(|binder| touches(binder.span, mention.span.start))
        };
        let mentions = self.mentions.iter().copied();
        let binding = mentions.clone().find(binds);
        binding.or(mentions.filter(|it| it.usage <= Usage::Written).min_by_key(|it| it.usage))
    }
}

/// A mention, or a `З`, whose copy may mention the name.
struct Site {
    /// `None` in the header.
    item: Option<usize>,
    span: Span,
    usage: Usage,
}

/// Its sets hold binders by their items, then the plain name, the part, and the sites.
struct Resolver<'a, 'o> {
    outline: &'o Outline<'a>,
    name: Name,
    mentions: &'o [&'a Mention],
    /// The mentions come first.
    sites: Vec<Site>,
    /// The items that each `З` copies, by its own.
    copies: BTreeMap<usize, Range<usize>>,
    same: UnionFind<usize>,
}

impl<'a, 'o> Resolver<'a, 'o> {
    fn new(outline: &'o Outline<'a>, name: Name, mentions: &'o [&'a Mention]) -> Self {
        let start = |item: &Item| match item {
            Item::Mark(mark) => mark.span.start,
            Item::Formula(formula) => formula.span.start,
        };
        let site = |&&Mention { span, usage, .. }: &&Mention| {
            let after = outline.items.partition_point(|item| start(item) <= span.start);
            let is_declared = outline.program.header.declarations.last();
            let in_header = is_declared.is_some_and(|last| span.start < last.span.end);
            Site { item: after.checked_sub(1).filter(|_| !in_header), span, usage }
        };
        let copies = flow::copies(outline);
        let replacements =
            copies.keys().map(|&at| Site { item: Some(at), span: Span::NONE, usage: Usage::Value });
        let sites: Vec<_> = mentions.iter().map(site).chain(replacements).collect();
        let same = UnionFind::new(outline.items.len() + 2 + sites.len());
        Self { outline, name, mentions, sites, copies, same }
    }

    fn plain(&self) -> usize {
        self.outline.items.len()
    }

    fn part(&self) -> usize {
        self.plain() + 1
    }

    fn site(&self, index: usize) -> usize {
        self.plain() + 2 + index
    }

    fn symbols(mut self) -> Vec<Symbol<'a>> {
        // By item, the sites whose meaning depends on the call in hand.
        let mut free = vec![Vec::new(); self.outline.items.len()];
        for (index, site) in self.sites.iter().enumerate() {
            let meaning = match (site.usage, site.item) {
                (Usage::Part | Usage::PartDeclaration, _) => self.part(),
                (Usage::Mark | Usage::Boundary, _) | (_, None) => self.plain(),
                (_, Some(item)) => self.binding_loop(item, site.span).unwrap_or_else(|| {
                    free[item].push(self.site(index));
                    self.site(index)
                }),
            };
            self.same.union(self.site(index), meaning);
        }
        self.follow_calls(&free);
        self.follow_copies();
        let mut symbols = BTreeMap::<_, Symbol>::new();
        for (index, mention) in self.mentions.iter().enumerate() {
            symbols.entry(self.same.find(self.site(index))).or_default().mentions.push(mention);
        }
        for (at, item) in self.outline.items.iter().enumerate() {
            if let (Item::Formula(binder), Some(symbol)) =
                (item, symbols.get_mut(&self.same.find(at)))
            {
                symbol.binders.push(binder);
                symbol.is_local = !self.same.equiv(at, self.plain());
            }
        }
        symbols.into_values().collect()
    }

    /// The formula of the innermost loop that binds the name at a place.
    fn binding_loop(&self, item: usize, place: Span) -> Option<usize> {
        let loops = &self.outline.loops;
        let last = loops.partition_point(|scope| scope.at <= item).checked_sub(1);
        let around = std::iter::successors(last.map(ScopeId::new), |&inner| loops[inner].parent);
        let binding = around.map(|index| loops[index]).find(|scope| {
            scope.header.sets.iter().any(|set| set.parameter.bare() == Some(self.name))
                && item < scope.end
                && (scope.at < item || sees_own_parameters(scope.header, place))
        });
        binding.map(|scope| scope.at)
    }

    /// Gives each free site the meaning that it has in every call that may reach it.
    fn follow_calls(&mut self, free: &[Vec<usize>]) {
        let (outline, name, plain) = (self.outline, self.name, self.plain());
        let binds = |item: usize| matches!(outline.items.get(item), Some(Item::Formula(it)) if it.kind == FormulaKind::Bind(name));
        let (mut edges, entries) = flow::edges_and_entries(outline, &self.copies);
        let graph = FlowGraph::from_edges(outline.computed() + 1, &edges);
        // It is an error to reach `∅ →` in a call that has not bound the name.
        edges.retain(|&(_, next)| !binds(next));
        let unbound = FlowGraph::from_edges(graph.node_count(), &edges);
        let mut meanings = vec![None; free.len()];
        let mut spread = |meaning, graph: &FlowGraph, roots: Vec<usize>| {
            for item in graph.search(roots.into_iter().map(Node::new)) {
                let Some(sites) = free.get(item.index()) else { continue };
                meanings[item] = Some(meaning);
                for &site in sites {
                    self.same.union(site, meaning);
                }
            }
        };
        spread(plain, &unbound, entries.into_iter().filter(|&item| !binds(item)).collect());
        for binder in (0..outline.items.len()).filter(|&item| binds(item)) {
            spread(binder, &graph, vec![binder]);
        }
        // A line that nothing reaches goes with the one above it.
        let mut meaning = plain;
        for (sites, own) in free.iter().zip(meanings) {
            meaning = own.unwrap_or(meaning);
            for &site in sites {
                self.same.union(site, meaning);
            }
        }
    }

    /// A copy stands where its `З` does, and the sides of that match names by their spelling.
    fn follow_copies(&mut self) {
        let mentions = &self.sites[..self.mentions.len()];
        for (place, (&at, copied)) in self.copies.iter().enumerate() {
            let is_side = mentions.iter().any(|site| site.item == Some(at));
            for (index, site) in self.sites.iter().enumerate() {
                let Some(item) = site.item.filter(|item| copied.contains(item)) else { continue };
                let is_bound_inside =
                    self.binding_loop(item, site.span).is_some_and(|at| copied.contains(&at));
                let is_operand =
                    matches!(site.usage, Usage::Value | Usage::Written | Usage::Target);
                if is_side || (is_operand && !is_bound_inside) {
                    self.same.union(self.site(index), self.site(mentions.len() + place));
                }
            }
        }
    }
}

/// The first element of a segment and the exit of a loop lie outside its bindings.
fn sees_own_parameters(header: &Loop, place: Span) -> bool {
    let firsts = header.sets.iter().flat_map(|set| &set.segments).map(|segment| &segment.first);
    let firsts = firsts.filter(|first| first.as_number().is_none()).map(|first| first.span);
    !firsts.chain(header.exit.iter().map(|exit| exit.span)).any(|span| touches(span, place.start))
}
