"""The launchers. No test downloads anything, so a first set-up is only followed to where pip is called."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile

import pytest
from click.testing import CliRunner

from esm_xl.cli.launcher_command import launcher
from esm_xl.writing.launcher import start
from tests.helpers import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
on_posix = pytest.mark.skipif(os.name == "nt", reason="Needs a shell")


def write(*arguments):
    return CliRunner().invoke(launcher, list(map(str, arguments)))


@pytest.fixture(scope="module")
def share(tmp_path_factory):
    folder = tmp_path_factory.mktemp("team") / "R&D (50%) $HOME Énergie!"
    folder.mkdir()
    (folder / "template.xlsx").touch()
    assert write(folder / "template.xlsx", "--gap", "1%").exit_code == 0
    return folder


def test_the_wheel_has_the_whole_package_and_names_only_its_libraries(share):
    with zipfile.ZipFile(next(share.glob("*/*.whl"))) as wheel:
        names = set(wheel.namelist())
        facts = wheel.read(next(name for name in names if name.endswith("METADATA"))).decode()
    assert {path.relative_to(ROOT).as_posix() for path in (ROOT / "esm_xl").rglob("*.py")} <= names
    libraries = sorted(re.match(r"[\w-]+", requirement)[0] for requirement in PROJECT["dependencies"])
    assert sorted(re.findall(r"Requires-Dist: ([\w-]+)", facts)) == libraries
    assert sorted(re.findall(r"(.*)==\d", (share / "esm-xl_files" / "versions.txt").read_text())) == libraries
    assert PROJECT["requires-python"] == f">=3.{start.OLDEST_PYTHON[1]},<3.{start.NEWEST_PYTHON[1] + 1}"


def test_each_launcher_has_the_line_ends_of_its_system(share):
    windows = (share / "Solve on Windows.cmd").read_bytes()
    assert windows.isascii() and windows.count(b"\n") == windows.count(b"\r\n") > 0
    assert b"\r" not in (share / "Solve on Mac.command").read_bytes()


def test_writing_again_keeps_only_a_launcher_that_was_changed(share, tmp_path):
    folder = shutil.copytree(share, tmp_path / "copy")
    (folder / "Solve on Windows.cmd").write_text("mine")
    assert write(folder, "--watch").exit_code == 0
    assert [(path.name, path.read_text()) for path in folder.rglob("*kept*")] == [("Solve on Windows_kept.cmd", "mine")]
    assert json.loads((folder / "esm-xl_files" / "launcher.json").read_text())["options"] == ["--watch"]
    assert "does not exist" in write(tmp_path / "absent.xlsx").output


@pytest.mark.parametrize(
    ("dropped", "paths"),
    [
        (r"C:\R&D\a,b;c=d^e!(1)%TEMP%.xlsx", [r"C:\R&D\a,b;c=d^e!(1)%TEMP%.xlsx"]),
        (r'"\\server\Plan énergie\план.xlsx" D:\b.xlsx', [r"\\server\Plan énergie\план.xlsx", r"D:\b.xlsx"]),
        ("C:\\電力\u3000計画.xlsx", ["C:\\電力\u3000計画.xlsx"]),
        ("", []),
    ],
)
def test_paths_are_taken_whole_from_the_command_line_of_explorer(dropped, paths):
    line = rf'C:\WINDOWS\system32\cmd.exe /c ""\\server\R&D (1)\Solve on Windows.cmd" {dropped}"'
    assert start.dropped_in_explorer({"ESM_XL_LAUNCHER": "Solve on Windows.cmd", "ESM_XL_COMMAND_LINE": line}) == paths
    assert start.dropped_in_explorer({"ESM_XL_LAUNCHER": "Other.cmd", "ESM_XL_COMMAND_LINE": line}) == []


@on_posix
def test_first_use_and_later_use(share, tmp_path):
    """Python is real. What it sets up is a script that notes its arguments, and as pip fails while `offline` exists."""
    programs, calls, offline = tmp_path / "bin", tmp_path / "calls.txt", tmp_path / "offline"
    programs.mkdir()
    (programs / "dirname").symlink_to(shutil.which("dirname"))

    def launch(*arguments, typed=""):
        calls.write_text("")
        command, environment = [share / "Solve on Mac.command", *arguments], {"PATH": programs, "HOME": tmp_path}
        done = subprocess.run(command, input=typed, capture_output=True, encoding="utf-8", env=environment)
        return done.returncode, done.stdout + done.stderr, calls.read_text(encoding="utf-8").splitlines()

    status, said, _ = launch("plan.xlsx")
    assert status == 1 and "needs Python 3.11 to 3.14" in said

    stand_in = f"""#!/bin/sh
        case "$3" in venv) {shutil.which("mkdir")} "$4/bin"; exec {shutil.which("cp")} "$0" "$4/bin/python";; esac
        IFS='|'; echo "$*" >> "{calls}"
        case "$3" in pip) test ! -e "{offline}";; esm_xl) exit 3;; esac"""
    (programs / "stand-in").write_text(stand_in)
    with_stand_in = f"import runpy, sys; sys.executable = '{programs}/stand-in'; del sys.argv[:2]; "
    with_stand_in += "runpy.run_path(sys.argv[0], run_name='__main__')"
    (programs / "python3").write_text(f'#!/bin/sh\nexec "{sys.executable}" -I -c "{with_stand_in}" "$@"')
    for name in ("stand-in", "python3"):
        (programs / name).chmod(0o755)

    offline.touch()
    status, said, _ = launch("plan.xlsx")
    assert status == 1 and "check the connection" in said
    assert [path.name for path in (tmp_path / ".esm-xl").iterdir()] == ["setup.log"]

    offline.unlink()
    status, said, (install, solve) = launch("-R&D plan.xlsx")
    assert str(next(share.glob("*/*.whl"))) in install.split("|") and "esm-xl" not in install.split("|")
    assert (status, solve) == (3, "-I|-m|esm_xl|solve|--open|--gap=1.0|--|-R&D plan.xlsx")

    _, said, (_, solve) = launch(typed=r"/Users/zoé/R\&D\ plan\ \(1\).xlsx " + "\n")
    assert "Setting up" not in said and solve.endswith("|/Users/zoé/R&D plan (1).xlsx")
