use super::*;
use crate::address::syntax;

fn graph(text: &str) -> Graph {
    let mut sources = Sources::default();
    let span = sources.add("test.adr", text).span;
    Graph::spelled(&syntax::read(text, span).unwrap(), &sources, Spelling::Book)
}

/// Each loop as its depth, its first row and its last.
fn loops(text: &str) -> Vec<String> {
    let graph = graph(text);
    let describe = |each: &Loop| {
        let (first, last) = (&graph.blocks[each.first].rows, &graph.blocks[each.last].rows);
        format!("{}: {} / {}", each.depth, first[0].text, last[last.len() - 1].text)
    };
    graph.loops.iter().map(describe).collect()
}

#[test]
fn loops_that_share_their_end_nest() {
    let found = loops("Ц{(3) ⇒ i} E\nЦ{(2) ⇒ j} E\nПч 'j\nE ... !\n");
    assert_eq!(found, ["0: Ц{(3) ⇒ i} E / Пч 'j", "1: Ц{(2) ⇒ j} E / Пч 'j"]);
}

#[test]
fn a_loop_may_be_entered_at_its_test() {
    let found = loops("0 ⇒ i; T\nB ... 'i + 1 ⇒ i\nT ... P{'i < 3} B\n");
    assert_eq!(found, ["0: B ... / P{'i < 3} B"]);
}

#[test]
fn a_return_is_no_loop() {
    assert_eq!(loops("S\nA ... !\nS ... Пч 1; A\n"), [""; 0]);
    assert_eq!(loops("M\nS ... Пч 1; 'r\nM ... A ⇒ r; S\nA ... B ⇒ r; S\nB ... !\n"), [""; 0]);
}

#[test]
fn a_loop_goes_on_past_a_lowered_call() {
    let text = "A ⇒ r; S\nA ... Пч 0\nH ... B ⇒ r; S\nB ... P{'x < 3} H\n!\nS ... 3 ⇒ x; 'r\n";
    assert_eq!(loops(text), ["0: H ... / P{'x < 3} H"]);
}

#[test]
fn a_picture_for_a_page_has_lines_and_nothing_that_could_clash() {
    let svg = graph("1 ⇒ a\n\nP{'a < 2} Пч 'a\n").svg();
    assert!(svg.contains(r#"data-line="1">1 ⇒ a</text>"#));
    assert!(svg.contains(r#"data-line="3">P{'a &lt; 2}</text>"#));
    assert!(!svg.contains("id=") && !svg.contains("<style"));
}

#[test]
fn a_comment_stays_text() {
    let graph = graph("Пч 1  [</svg> \"\\N\" &lt; \u{ffff}]\n");
    assert!(graph.svg().contains(">[&lt;/svg&gt; \"\\N\" &amp;lt; \u{fffd}]<"));
    assert!(graph.dot().contains("[</svg> \\\"\\\\N\\\" &amp;lt; \u{fffd}]\\l"));
    assert_eq!(Row::new(RowKind::Comment, "a\u{1b}\n b", None).text, "a\u{fffd} b");
}

#[test]
fn a_long_row_is_broken_and_loses_nothing() {
    let row = Row::new(RowKind::Formula, &format!("{} ⇒ {}", "я".repeat(60), "b".repeat(40)), None);
    let pieces: Vec<_> = row.pieces().collect();
    assert_eq!(pieces, ["я".repeat(48), "я".repeat(12) + " ⇒", "b".repeat(40)]);
}

#[test]
fn a_tangle_of_jumps_stays_narrow() {
    let line = |n| format!("L{n} ... P{{'a < 0}} L{}\n", (n + 500) % 1000);
    let graph = graph(&(0..1000).map(line).collect::<String>());
    let layout = layout::Layout::of(&graph);
    assert!(layout.across.end - layout.across.start < 800);
    assert!(graph.svg().contains(">yes #900<") && graph.svg().contains(">#900<"));
}
