"""Prints a type's page as Markdown: python3 type_page.py MODEL.json PATH"""
import json
import sys
from typing import Any

Json = dict[str, Any]


def entry(item: Json, substitution: dict[str, str]) -> str:
    """One line: the signature, with generics filled in, and the first sentence."""
    signature = "".join(
        substitution.get(token["text"], token["text"]) if token.get("kind") == "generic" else token["text"]
        for token in item.get("signature", [])
    )
    return f"- `{signature}` {item.get('docs', {}).get('synopsis', '')}".rstrip()


with open(sys.argv[1], encoding="utf-8") as file:
    items: dict[str, Json] = json.load(file)["items"]
named = (item for item in items.values() if sys.argv[2] in [item["path"], *item.get("public_paths", [])])
subject: Json = next(named, None) or sys.exit(f"no item is named {sys.argv[2]}")

print(f"# {subject['name']}\n\n{subject.get('docs', {}).get('markdown', '')}")
sections = [(key.title(), subject.get(key, []), {}) for key in ("values", "constructors")]
for group in subject.get("methods", []):
    origin = "".join(token["text"] for token in group.get("from_type", []))
    where = " where " + ", ".join(group["conditions"]) if "conditions" in group else ""
    sections.append((f"Methods of `{origin}{where}`", group.get("items", []), group.get("substitution", {})))
for title, ids, substitution in sections:
    lines = [entry(items[id], substitution) for id in ids if items[id].get("access") != "hidden"]
    if lines:
        print(f"\n## {title}\n", *lines, sep="\n")
