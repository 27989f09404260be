"""Programs and vessel files that were written for an earlier release still work, and give the same results."""

import json
import shutil
import tomllib
from pathlib import Path

import pytest
from hulls import FIXTURES
from released import interface, promises, results
from released.corrections import CORRECTIONS, REMOVED

HERE = Path(__file__).parent
RELEASES = sorted(folder.parent for folder in HERE.glob("*/record"))

COMMANDS = [
    pytest.param(release, name, id=f"{release.name}-{name}", marks=[pytest.mark.survey] if entry.get("survey") else [])
    for release in RELEASES
    for name, entry in results.commands(release).items()
]

PAGES = [
    pytest.param(release, page, id=f"{release.name}-{page}")
    for release in RELEASES
    for page in json.loads((release / "record/manual.json").read_text("utf-8"))
]

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def recorded(release, name):
    return json.loads((release / "record" / f"{name}.json").read_text("utf-8"))


def require_none(broken, release):
    """Fail with all the broken promises at once."""
    sentences = list(broken)
    if sentences:
        heading = f"Release {release.name} promised otherwise. If a figure was wrong, see tests/released/corrections.py"
        pytest.fail("\n".join([heading, *sentences]), pytrace=False)


def broken_results(release, name, today):
    record = f"{release.name}/{name}"
    corrected = {}
    for correction in CORRECTIONS:
        if correction.record == record:
            corrected |= correction.figures
    return promises.broken_results(record, recorded(release, f"results/{name}"), today, corrected)


@each_release
def test_public_names_keep_their_signatures(release):
    broken = []
    exported = interface.public_names()
    for name, description in recorded(release, "names").items():
        if name not in exported:
            broken.append(f"{name} is no longer in its package's __all__")
        try:
            today = interface.describe(interface.resolve(name))
        except (ImportError, AttributeError):
            broken.append(f"{name} is gone")
            continue
        broken += promises.broken_description(name, description, today)
    require_none(broken, release)


@each_release
def test_workplane_keeps_its_methods(release):
    today = interface.workplane_methods()
    require_none(promises.broken_members("Workplane", recorded(release, "workplane"), today), release)


@each_release
def test_commands_keep_their_arguments_and_flags(release):
    require_none(promises.broken_commands(recorded(release, "command-line"), interface.command_line()), release)


@each_release
def test_the_vessel_file_keeps_its_keys(release):
    require_none(promises.broken_keys(recorded(release, "vessel-file"), interface.vessel_file()), release)


@each_release
def test_the_program_gets_the_same_objects_names_and_figures(release, tmp_path):
    variables = results.run_program(release, tmp_path)
    objects = recorded(release, "objects")
    broken = []
    for expression, description in objects.items():
        try:
            today = interface.describe_members(eval(expression, variables))
        except (AttributeError, LookupError, TypeError) as error:
            broken.append(f"{expression} raises {error!r}")
            continue
        broken += promises.broken_description(expression, description, today)
    require_none(broken, release)

    figures = {each: list(found) for each, found in recorded(release, "results/program").items() if each in objects}
    require_none(broken_results(release, "program", results.program_results(variables, figures)), release)


@pytest.mark.parametrize(("release", "name"), COMMANDS)
def test_a_command_gives_the_same_results(release, name, tmp_path):
    today = results.run_command(release, results.commands(release)[name]["command"], tmp_path)
    require_none(broken_results(release, name, today), release)


@pytest.mark.survey
@pytest.mark.parametrize(("release", "page"), PAGES)
def test_the_python_in_the_manual_runs_and_prints(release, page, tmp_path, capsys):
    source = "\n".join(recorded(release, "manual")[page])
    shutil.copytree(FIXTURES, tmp_path / "fixtures")
    with results.among_inputs(release, tmp_path):
        exec(compile(source, page, "exec"), {})
    assert len(capsys.readouterr().out.splitlines()) >= source.count("print(")


@each_release
def test_the_recorded_vessels_use_every_key_of_every_table(release):
    tables = recorded(release, "vessel-file")
    unused = {(table, key) for table, keys in tables.items() for key in keys}

    def cross_off(table, given):
        for key, value in given.items():
            unused.discard((table, key))
            description = tables[table][key]
            if "table" not in description:
                continue
            if description.get("by name"):
                value = list(value.values())
            for inner in value if isinstance(value, list) else [value]:
                cross_off(description["table"], inner)

    words = {word for entry in results.commands(release).values() for word in entry["command"].split()}
    for file in (release / "inputs").glob("*.toml"):
        if file.name in words:
            cross_off(next(iter(tables)), tomllib.loads(file.read_text("utf-8")))
    assert sorted(unused) == []


def test_each_correction_changes_recorded_figures_and_gives_its_reason():
    def paths(tree, path=""):
        yield path, tree
        if isinstance(tree, dict):
            for key, value in tree.items():
                yield from paths(value, promises.join(path, key))

    for correction in CORRECTIONS:
        version, name = correction.record.split("/")
        values = dict(paths(recorded(HERE / version, f"results/{name}")))
        assert correction.reason.strip(), f"a correction of {correction.record} has no reason"
        for path, value in correction.figures.items():
            assert path in values, f"{correction.record} has no figure {path}"
            assert value != values[path], f"{path} of {correction.record} is corrected to its recorded value"
            if value == REMOVED:
                is_entry = path.startswith("json.") and path.endswith("]")
                assert is_entry, f"{path} is a key, a column or a name, and only an entry of a list may be removed"
