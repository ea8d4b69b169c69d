//! `adres pawlak machines`.

use serde_json::json;

use crate::languages::pawlak::Notation;
use crate::languages::pawlak::machines::table::Table;
use crate::languages::pawlak::machines::{CATALOGUE, Entry, Machine, spaced};
use crate::shell::cli::session::{Done, Session};

pub fn machines(session: &mut Session) -> Done {
    if let Some(object) = &mut session.json {
        let describe = |Entry { name, machine, place, summary }: &Entry| {
            let dialects: Vec<_> = machine.dialects().iter().map(ToString::to_string).collect();
            json!({ "name": name, "dialects": dialects, "chapter": place, "summary": summary })
        };
        object["machines"] = CATALOGUE.iter().map(describe).collect();
        return Ok(());
    }
    let mut table = Table::new(["Machine", "Reads", "Chapter", "It"]);
    for Entry { name, machine, place, summary } in CATALOGUE {
        let mut notations: Vec<Notation> =
            machine.dialects().iter().map(|it| it.notation).collect();
        notations.dedup();
        let reads = if matches!(machine, Machine::Coded(_)) {
            "code".to_owned()
        } else {
            spaced(notations)
        };
        table.row([name.to_string(), reads, place.to_string(), summary.to_string()]);
    }
    session.print(&table.to_string())
}
