#!/usr/bin/env python3
"""Times apigraph on generated crates of several shapes, each at one size and at ten times that."""

import os
import subprocess
import sys
from pathlib import Path
from typing import Callable

sys.dont_write_bytecode = True
from measure import JSON_FLAGS, SCRATCH, Command, Cost, built, header, medians, once, row

RUNS = 5


def many_items(count: int) -> str:
    methods = "".join(f"/// Does thing {m}.\npub fn method{m}(&self, x: Option<u8>) -> Vec<Self> {{ loop {{}} }}\n" for m in range(8))
    return "".join(f"#[derive(Clone, Debug)] pub struct Type{n} {{ pub field: u8 }}\nimpl Type{n} {{ {methods} }}\n" for n in range(count))


def deref_chains(count: int) -> str:
    """Chains of 100 steps: rustc refuses calls through more than 128."""
    deref = "impl std::ops::Deref for Type{0} {{ type Target = Type{1}; fn deref(&self) -> &Type{1} {{ &Type{1} }} }}\n"
    return "".join(
        f"pub struct Type{n};\nimpl Type{n} {{ pub fn method{n}(&self) {{}} }}\n" + (deref.format(n, n - 1) if n % 100 else "")
        for n in range(count)
    )


def glob_reexports(count: int) -> str:
    """The root has a glob over every tenth module, and each of those starts a series of globs."""
    return "".join(
        f"mod module{n} {{ pub fn function{n}() {{}} pub const VALUE{n}: u8 = 0; "
        + (f"pub use crate::module{n + 1}::*; }}\n" if n % 10 < 9 else "}\n")
        + (f"pub use module{n}::*;\n" if n % 10 == 0 else "")
        for n in range(count)
    )


def blanket_impls(count: int) -> str:
    types = "".join(f"#[derive(Clone)] pub struct Type{n};\n" for n in range(10))
    return types + "".join(f"pub trait Trait{n} {{ fn method{n}(&self) {{}} }}\nimpl<T: Clone> Trait{n} for T {{}}\n" for n in range(count))


def links(count: int) -> str:
    def docs(n: int) -> str:
        return "".join(f"/// See [`function{(n + step) % count}`], [`Vec::push`] and [it](function{step}#usage).\n" for step in range(5))

    return "".join(f"{docs(n)}///\n/// # Usage\npub fn function{n}() {{}}\n" for n in range(count))


def findings(count: int) -> str:
    """Each function has a broken link with a near name to suggest, and returns an unnameable type."""
    return "mod private {\n" + "".join(f"pub struct Type{n};\n" for n in range(count)) + "}\n" + "".join(
        f"/// See [`functoin{n}`].\npub fn function{n}() -> private::Type{n} {{ private::Type{n} }}\n" for n in range(count)
    )


# Each has its label, its generator, its count at the smaller size, and the command to run.
MODEL: Command = ["model", "-o", SCRATCH / "model.json"]
SHAPES: list[tuple[str, Callable[[int], str], int, Command]] = [
    ("Many items", many_items, 500, MODEL),
    ("Long `Deref` chains", deref_chains, 700, MODEL),
    ("Many glob re-exports", glob_reexports, 8000, MODEL),
    ("Many blanket impls", blanket_impls, 1100, MODEL),
    ("Many links", links, 10000, MODEL),
    ("Many findings", findings, 1000, ["check"]),
]


def json_of(generate: Callable[[int], str], count: int) -> Path:
    folder = SCRATCH / f"{generate.__name__}-{count}"
    if not (folder / "generated.json").exists():
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "lib.rs").write_text(generate(count))
        command = ["rustdoc", "lib.rs", "--crate-name=generated", "--edition=2021", "-Zunstable-options", "--output-format=json", "-o.", *JSON_FLAGS]
        subprocess.run(command, cwd=folder, check=True, env=os.environ | {"RUSTC_BOOTSTRAP": "1"})
    return folder / "generated.json"


def workspace_of(count: int) -> Path:
    """In each row of ten members, a type of each derefs to a type of the one before it."""
    folder = SCRATCH / f"workspace-{count}"
    if folder.exists():
        return folder
    for n in range(count):
        manifest = f'[package]\nname = "member{n}"\nversion = "0.1.0"\nedition = "2021"\n'
        source = many_items(10)
        if n % 10:
            manifest += f'[dependencies]\nbefore = {{ package = "member{n - 1}", path = "../member{n - 1}" }}\n'
            source += "impl std::ops::Deref for Type0 { type Target = before::Type1; "
            source += "fn deref(&self) -> &before::Type1 { loop {} } }\n"
        (folder / f"member{n}" / "src").mkdir(parents=True)
        (folder / f"member{n}" / "Cargo.toml").write_text(manifest)
        (folder / f"member{n}" / "src" / "lib.rs").write_text(source)
    (folder / "Cargo.toml").write_text('[workspace]\nresolver = "2"\nmembers = ["member*"]\n')
    return folder


def measure(label: str, sizes: str, small: Command, large: Command) -> None:
    def run(command: Command) -> Cost:
        # Freeing the last run's output is the file system's work, and not this run's.
        (SCRATCH / "model.json").unlink(missing_ok=True)
        return once(command, SCRATCH)

    one, ten = medians(RUNS, lambda: run(small), lambda: run(large))
    row(label, sizes, one, ten, f"× {ten.seconds / one.seconds:.1f}", f"× {ten.megabytes / one.megabytes:.1f}")


if __name__ == "__main__":
    apigraph = built("bin", "apigraph")
    header("Shape", "Input", "At 1×", "At 10×", "Time", "Memory")
    for name, generate, size, command in SHAPES:
        files = [json_of(generate, size), json_of(generate, size * 10)]
        megabytes = " and ".join(f"{file.stat().st_size / 1e6:.0f}" for file in files)
        measure(name, f"{megabytes} MB", *[[apigraph, *command, "--rustdoc-json", file] for file in files])

    checks = [[apigraph, "check", "--workspace", "--manifest-path", workspace_of(n) / "Cargo.toml"] for n in (10, 100)]
    for check in checks:
        once(check)
    measure("Many workspace members", "10 and 100 members", *checks)
