"""Gathers Australia's 2018 national model (Geoscience Australia, CC BY 4.0) into one folder that runs.

    python3 benches/nsha18.py CHECKOUT FOLDER

CHECKOUT is a copy of github.com/GeoscienceAustralia/NSHA2018, whose jobs expect the files of several folders and
archives beside them. Source models that it lacks are named and left out, and the others' weights are rescaled.

Some faults are in the region "Extended", which the jobs' ground-motion tree lacks. They become "Non_cratonic", since
the model's unsimplified tree gives the two regions the same branches.
"""

import re
import shutil
import sys
import tarfile
from pathlib import Path

FINAL = "source_models/complete_model/final"
TREE = "nsha18_source_model_logic_tree.xml"
EXTENDED = b'tectonicRegion="Extended"'
BRANCH = re.compile(
    r"<logicTreeBranch\s[^>]*>\s*<uncertaintyModel>\s*(?P<file>\S+?)\s*</uncertaintyModel>\s*"
    r"<uncertaintyWeight>(?P<weight>[^<]+)</uncertaintyWeight>\s*</logicTreeBranch>"
)


def unpack(checkout: Path, name: str, folder: Path) -> None:
    for path in checkout.glob(f"source_models/**/{name}.tar.gz"):
        with tarfile.open(path) as archive:
            content = archive.extractfile(name) if name in archive.getnames() else None
            if content:
                (folder / name).write_bytes(content.read())


def main() -> None:
    if len(sys.argv) != 3:
        raise SystemExit(__doc__)
    checkout, folder = map(Path, sys.argv[1:])
    for part in ("shared", FINAL):
        shutil.copytree(checkout / part, folder, dirs_exist_ok=True)
    tree = (folder / TREE).read_text()
    weights = {branch["file"]: float(branch["weight"]) for branch in BRANCH.finditer(tree)}
    for name in list(weights):
        if not (folder / name).exists():
            unpack(checkout, name, folder)
        if not (folder / name).exists():
            print(f"left out, with a weight of {weights.pop(name)}: {name}")
        elif count := (text := (folder / name).read_bytes()).count(EXTENDED):
            (folder / name).write_bytes(text.replace(EXTENDED, b'tectonicRegion="Non_cratonic"'))
            print(f"{count} sources moved from Extended to Non_cratonic: {name}")
    total = sum(weights.values())

    def rescaled(branch: re.Match[str]) -> str:
        if branch["file"] not in weights:
            return ""
        return branch[0].replace(f">{branch['weight']}<", f">{weights[branch['file']] / total!r}<")

    (folder / TREE).write_text(BRANCH.sub(rescaled, tree))
    print(f"{len(weights)} source models, with {total:.1%} of the weight")


if __name__ == "__main__":
    main()
