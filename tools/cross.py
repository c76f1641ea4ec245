#!/usr/bin/env python3
"""Draw the gallery's figures on aarch64, under qemu, and on WebAssembly, and compare their bytes with this machine's.

    cross.py [aarch64] [wasm] [--bin target/debug/stillplot] [--npm TARBALL]

aarch64 needs micromamba, and Debian's gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user. wasm needs what
js/build.sh does.
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TARGET = "aarch64-unknown-linux-gnu"
# The newest for which conda-forge has that target's standard library.
RUST = "1.94"
# A name, its formats, the command's flags, and the same options in JavaScript.
PASSES = [
    ("plain", "png,svg,pdf,jpg,webp", [], "{}"),
    ("fitted", "png", ["--fit", "--theme", "dark", "--scale", "1.5"], '{fit: true, theme: "dark", scale: 1.5}'),
    ("email", "png", ["--preset", "email"], '{preset: "email"}'),
]
NODE = """
import {{ mkdirSync, readFileSync, readdirSync, writeFileSync }} from "node:fs";
import {{ render }} from "stillplot";
const [figures, out, formats] = process.argv.slice(1);
mkdirSync(out, {{ recursive: true }});
for (const file of readdirSync(figures)) {{
  for (const format of formats.split(",")) {{
    const {{ bytes }} = await render(readFileSync(`${{figures}}/${{file}}`), {{ ...{options}, format }});
    writeFileSync(`${{out}}/${{file.split(".")[0]}}.${{format}}`, bytes);
  }}
}}
"""


def run(*command: str | Path, cwd: Path = ROOT, **variables: str) -> str:
    done = subprocess.run(command, cwd=cwd, env=os.environ | variables, capture_output=True, text=True, check=False)
    if done.returncode:
        raise SystemExit(f"{' '.join(map(str, command))}\n{done.stderr}")
    return done.stdout


def gather(binary: Path, folder: Path) -> None:
    """The figure of each example, and the sample of each type of trace."""
    folder.mkdir()
    for spec in sorted((ROOT / "examples").glob("*.toml")):
        run(binary, "render", spec, "--no-system-fonts", "-o", folder / f"{spec.stem}.plotly.json")
    for sample in (ROOT / "tests/fixtures/traces").glob("*.json"):
        shutil.copy(sample, folder / f"trace-{sample.name}")
    for figure in (ROOT / "examples/figures").glob("*.json"):
        shutil.copy(figure, folder / f"figure-{figure.name}")


def draw(command: list[str | Path], figures: Path, out: Path) -> None:
    for name, formats, flags, _ in PASSES:
        run(*command, "batch", figures, "--out-dir", out / name, "--format", formats, "--no-system-fonts", *flags)


def on_aarch64(figures: Path, out: Path) -> None:
    rust = Path(os.environ.get("AARCH64_RUST", ROOT / "target/aarch64-rust"))
    if not rust.exists():
        packages = [f"rust={RUST}.*", f"rust-std-{TARGET}={RUST}.*"]
        run("micromamba", "create", "--yes", "--prefix", rust, "--channel", "conda-forge", *packages)
    features = ["--no-default-features", "--features", "3d,cli,pdf,tex", "--ignore-rust-version"]
    run(
        rust / "bin/cargo",
        *("build", "--locked", "--target", TARGET, "--target-dir", "target/aarch64", *features),
        RUSTC=str(rust / "bin/rustc"),
        CARGO_PROFILE_DEV_OPT_LEVEL="1",
        CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER="aarch64-linux-gnu-gcc",
        CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER="cc",
    )
    draw(
        ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu", ROOT / f"target/aarch64/{TARGET}/debug/stillplot"],
        figures,
        out,
    )


def on_wasm(figures: Path, out: Path, tarball: Path | None) -> None:
    out.mkdir()
    tarball = tarball or Path(run(ROOT / "js/build.sh").splitlines()[-1])
    run("npm", "install", "--prefix", out, "--no-audit", "--no-fund", (ROOT / tarball).resolve())
    for name, formats, _, options in PASSES:
        run(
            "node", "--input-type=module", "--eval", NODE.format(options=options), figures, out / name, formats, cwd=out
        )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("platforms", nargs="*", help="aarch64, wasm or, by default, both")
    parser.add_argument("--bin", type=Path, default=Path("target/debug/stillplot"))
    parser.add_argument("--npm", type=Path, help="a package that is built already")
    args = parser.parse_args()
    if unknown := set(args.platforms) - {"aarch64", "wasm"}:
        parser.error(f"there is no platform {unknown.pop()}")
    (ROOT / "target").mkdir(exist_ok=True)
    folder, differing = Path(tempfile.mkdtemp(prefix="cross-", dir=ROOT / "target")), 0
    gather(args.bin.resolve(), folder / "figures")
    draw([args.bin.resolve()], folder / "figures", folder / "here")
    files = sorted(path.relative_to(folder / "here") for path in (folder / "here").glob("*/*"))
    for platform in args.platforms or ["aarch64", "wasm"]:
        if platform == "wasm":
            on_wasm(folder / "figures", folder / platform, args.npm)
        else:
            on_aarch64(folder / "figures", folder / platform)
        odd = [it for it in files if (folder / "here" / it).read_bytes() != (folder / platform / it).read_bytes()]
        print(*(f"DIFFERS on {platform}: {file}" for file in odd), sep="\n", end="\n" if odd else "")
        print(f"{platform}: {len(files) - len(odd)} of {len(files)} files have this machine's bytes")
        differing += len(odd)
    if differing:
        print(f"The files are in {folder}")
    else:
        shutil.rmtree(folder)
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
