"""Files written by Octave itself agree with the matrices that it was given."""

import shutil
import subprocess

import pytest

from alpv.checkers import InputError, Model
from alpv.cli import load, save

pytestmark = pytest.mark.usefixtures("no_fork")

SIZES = [(1, 1, 1, 1), (1, 3, 1, 1), (2, 3, 1, 1), (3, 2, 2, 1), (3, 1, 1, 1), (2, 2, 2, 2)]
# From the cells As, Bs, Cs and Ds, each form makes a struct s whose fields become the file's variables.
FORMS = {
    "solid": "s = struct('A', cat(3, As{:}), 'B', cat(3, Bs{:}), 'C', cat(3, Cs{:}), 'D', cat(3, Ds{:}));",
    "cells": "s = struct('a', {As}, 'b', {Bs'}, 'c', {Cs}, 'd', {Ds});",
    "sparse": "s = struct('A', {cellfun(@sparse, As, 'UniformOutput', false)}, "
    "'B', {Bs}, 'C', {Cs}, 'D', {Ds});",
    "struct": "s = struct('t', 1:9, 'note', 'x', 'sys', struct('A', {As}, 'B', {Bs}, 'C', {Cs}, 'D', {Ds}));",
    "modes": "s = struct(); s.modes = struct('A', As, 'B', Bs, 'C', Cs, 'D', Ds);",
    "wide": "s = struct('A', [As{:}], 'B', [Bs{:}], 'C', [Cs{:}], 'D', [Ds{:}]);",
    "numbered": "s = struct(); for q = 1:numel(As), for k = 'ABCD', "
    "s.(sprintf('%s%d', k, q - 1)) = eval([k 's{q}']); end, end",
}
KINDS = {
    "v4": ["wide", "numbered"],
    "v6": list(FORMS),
    "v7": list(FORMS),
    "json": ["solid", "cells", "wide", "numbered"],
}


def stem(form, sizes):
    return form + "".join(map(str, sizes))


def octave(script, folder):
    if not shutil.which("octave"):
        pytest.skip("Octave is not installed")
    (folder / "script.m").write_text(script)
    command = ["octave", "--no-gui", "--no-history", "--norc", "--quiet", "script.m"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout


@pytest.fixture(scope="module")
def folder(plant, tmp_path_factory):
    lines = []
    for sizes in SIZES:
        for key, matrices in plant(*sizes).hundredths.items():
            texts = ["[" + "; ".join(" ".join(map(str, row)) for row in x) + "] / 100" for x in matrices]
            lines.append(f"{key}s = {{{', '.join(texts)}}};")
        for form, code in FORMS.items():
            lines.append(code)
            for kind in (kind for kind, forms in KINDS.items() if form in forms):
                name = f"{stem(form, sizes)}.{kind}"
                encode = f"f = fopen('{name}', 'w'); fputs(f, jsonencode(s)); fclose(f);"
                lines.append(encode if kind == "json" else f"save('-{kind}', '{name}.mat', '-struct', 's');")
    lines.append("A = 1; save('text.mat', 'A'); save('-binary', 'binary.mat', 'A');")
    octave("\n".join(lines), made := tmp_path_factory.mktemp("octave"))
    return made


@pytest.mark.parametrize("kind", ["v4", "v6", "v7"])
def test_saved(folder, plant, kind):
    for form in KINDS[kind]:
        for sizes in SIZES:
            assert plant(*sizes).is_in(load(folder / f"{stem(form, sizes)}.{kind}.mat")), (form, sizes)


@pytest.mark.parametrize("form", KINDS["json"])
def test_jsonencode(folder, plant, form):
    for sizes in SIZES:
        layout = "last" if form == "solid" and sizes == (2, 2, 2, 2) else None  # only its owner can know
        path = folder / f"{stem(form, sizes)}.json"
        outputs = 1 if form == "cells" and sizes == (3, 2, 2, 1) else None  # or a constant C with three rows
        if outputs:
            with pytest.raises(InputError, match="--outputs 3.*--outputs 1"):
                load(path)
        assert plant(*sizes).is_in(load(path, layout=layout, outputs=outputs)), sizes


@pytest.mark.parametrize("kind", ["text", "binary"])
def test_its_own_formats_get_the_command_that_converts_them(folder, kind):
    with pytest.raises(InputError, match=f"Octave's {kind} format.*-v7"):
        load(folder / f"{kind}.mat")


def test_it_reads_what_we_write(tmp_path):
    save(([[[1, 2], [3, 4]], [[5, 6], [7, 8]]], [[[1], [0]]] * 2, [[[1, 0]]] * 2), tmp_path / "m.mat")
    shown = octave(
        "load m.mat; printf('%s %s %s', mat2str(A(:,:,2)), mat2str(size(B)), scheduling)", tmp_path
    )
    assert shown == "[5 6;7 8] [2 1 2] full"


def test_time_bases_boxes_and_initial_states(tmp_path):
    octave(
        "s = struct('A', cat(3, 1, 2), 'B', 1, 'C', 1, 'x0', 3, 'dt', true);"
        "s.scheduling.box = [1 1; 0 5];"
        "save('-v7', 'loose.mat', '-struct', 's'); save('-v6', 'struct.mat', 's');"
        "f = fopen('m.json', 'w'); fputs(f, jsonencode(s)); fclose(f);",
        tmp_path,
    )
    meant = Model([[[1]], [[2]]], 1, 1, scheduling={"box": [[1, 1], [0, 5]]}, dt=True, x0=3)
    for name in ("loose.mat", "struct.mat", "m.json"):
        assert load(tmp_path / name, x0="x0") == meant, name
