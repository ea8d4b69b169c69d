//! Wraps the data, the styles and the scripts in one HTML file.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::Value;
use sha2::{Digest, Sha256};

const BODY: &str = include_str!("assets/page.html");

const STYLE: &str = concat!(
    include_str!("assets/theme.css"),
    include_str!("assets/layout.css"),
    include_str!("assets/code.css"),
    include_str!("assets/passes.css"),
    include_str!("assets/views.css"),
);

/// The files share one scope, and only the last does anything as it is read.
const SCRIPT: &str = concat!(
    "\"use strict\";\n",
    include_str!("assets/elements.js"),
    include_str!("assets/code.js"),
    include_str!("assets/pointing.js"),
    include_str!("assets/messages.js"),
    include_str!("assets/source.js"),
    include_str!("assets/difference.js"),
    include_str!("assets/chart.js"),
    include_str!("assets/passes.js"),
    include_str!("assets/lineage.js"),
    include_str!("assets/flow.js"),
    include_str!("assets/machines.js"),
    include_str!("assets/arrows.js"),
    include_str!("assets/memory.js"),
    include_str!("assets/run.js"),
    include_str!("assets/main.js"),
);

/// What a server adds to the page. Its script runs after the page's own, in the same scope.
pub struct Extra<'a> {
    pub script: &'a str,
    pub style: &'a str,
}

/// The page can run no script but its own. Only with `extra` may it speak, and only to its server.
pub fn page(data: &Value, extra: Option<&Extra>) -> String {
    let script = [SCRIPT, extra.map_or("", |extra| extra.script)].concat();
    let style = [STYLE, extra.map_or("", |extra| extra.style)].concat();
    let policy = format!(
        "default-src 'none'; script-src '{}'; style-src '{}'; img-src data:; connect-src '{}'; \
         base-uri 'none'; form-action 'none'",
        hash(&script),
        hash(&style),
        if extra.is_some() { "self" } else { "none" },
    );
    let data = embedded(data);
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>adres</title>
<style>{style}</style>
</head>
<body>
{BODY}<script type="application/json" id="data">{data}</script>
<script>{script}</script>
</body>
</html>
"#
    )
}

fn hash(text: &str) -> String {
    format!("sha256-{}", STANDARD.encode(Sha256::digest(text)))
}

/// JSON that cannot end its element, whatever its strings hold.
fn embedded(data: &Value) -> String {
    let text = serde_json::to_string(data).expect("a value has only strings for keys");
    // The graphs have thousands of closing tags, for which the short escape is enough.
    let parts: Vec<_> = text.split("</").map(|part| part.replace('<', "\\u003c")).collect();
    parts.join("<\\/").replace('\u{2028}', "\\u2028").replace('\u{2029}', "\\u2029")
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn embedded_data_read_back_and_hold_no_markup() {
        let data = json!({ "text": "</script><!-- \u{2028}\u{2029} \\u003c" });
        let text = embedded(&data);
        assert!(!text.replace("<\\/", "").contains(['<', '\u{2028}', '\u{2029}']));
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), data);
    }

    /// A browser hashes the text with its line ends made `\n`, and would refuse the script.
    #[test]
    fn assets_reach_the_browser_as_they_are_hashed() {
        for text in [SCRIPT, STYLE] {
            assert!(!text.contains('\r') && !text.contains("</s") && !text.contains("<!--"));
        }
    }

    #[test]
    fn only_a_served_page_may_connect() {
        let served = page(&Value::Null, Some(&Extra { script: "", style: "" }));
        assert!(served.contains("connect-src 'self'"));
        assert!(page(&Value::Null, None).contains("connect-src 'none'"));
    }
}
