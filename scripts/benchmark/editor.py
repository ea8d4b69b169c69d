"""What an editor waits for diagnostics, beside `check` on the same file."""

import json
import sys
from collections.abc import Iterator

from long_programs import SHAPES
from measure import Bench, Command, Figure, output_of, seconds

LINES = 1_000
ROUNDS = 30

# Each gets a warning, so that there is something to agree on.
SLIPS = "'unset + 1 ⇒ total\n1 ⇒ total, 'total ⇒ v0\n"

Said = tuple[int, int, str]


def session(uri: str, text: str) -> str:
    """All that an editor sends to open a file and to leave."""
    document = {"uri": uri, "languageId": "adr", "version": 1, "text": text}
    messages: list[dict[str, object]] = [
        {"id": 1, "method": "initialize", "params": {"capabilities": {}}},
        {"method": "initialized", "params": {}},
        {"method": "textDocument/didOpen", "params": {"textDocument": document}},
        {"id": 2, "method": "shutdown"},
        {"method": "exit"},
    ]
    bodies = (json.dumps({"jsonrpc": "2.0", **message}) for message in messages)
    return "".join(f"Content-Length: {len(body)}\r\n\r\n{body}" for body in bodies)


def published(output: str) -> list[Said]:
    messages = (json.loads(frame[frame.index("{") :]) for frame in output.split("Content-")[1:])
    [found] = [each["params"]["diagnostics"] for each in messages if "params" in each]
    starts = [(each["range"]["start"], each["message"].splitlines()[0]) for each in found]
    return [(start["line"] + 1, start["character"] + 1, message) for start, message in starts]


def figures(bench: Bench) -> Iterator[Figure]:
    for shape in SHAPES:
        text = shape.address(LINES).replace("\n!\n", f"\n{SLIPS}!\n", 1)
        source = bench.scratch / "edited.adr"
        source.write_text(text, encoding="utf-8")
        server: Command = [bench.adres, "lsp"]
        check: Command = [bench.adres, "check", source]
        typed = session(source.as_uri(), text)

        ours = published(output_of(server, typed))
        report = json.loads(output_of([*check, "--json"]))["diagnostics"]
        theirs = [(each["line"], each["column"], each["message"]) for each in report]
        if not ours or ours != theirs:
            sys.exit(f"the diagnostics differ:\n{ours}\n{theirs}")

        times = [(seconds(server, typed), seconds(check)) for _ in range(ROUNDS)]
        ratio = min(our for our, _ in times) / min(their for _, their in times)
        yield Figure(f"Editor diagnostics, {shape.name}: {LINES:,} lines / check", ratio, 2)
