"""Records a release: `python tests/released/record.py CHECKOUT`, where CHECKOUT holds the release's source.

The folder named for the release's version must have its `inputs`, `commands.toml` and `program.py`. This script adds
`record` to it, and never replaces one.
"""

import json
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent

# Far finer than any tolerance, and half as long as a float in full.
SIGNIFICANT_DIGITS = 9

# Of a longer list, only a sample is recorded. The extremes of each CSV column stand for the rest.
MAX_WHOLE_LIST = 12
SAMPLE_SIZE = 4


def sample(tree):
    """The tree with its figures rounded, and with a sample of the entries of each long list."""
    if isinstance(tree, float):
        return float(f"{tree:.{SIGNIFICANT_DIGITS}g}")
    if not isinstance(tree, dict):
        return tree
    entries = {key: value for key, value in tree.items() if key.startswith("[")}
    kept = _kept_entries(entries)
    return {key: sample(value) for key, value in tree.items() if key in kept or key not in entries}


def _kept_entries(entries):
    """The keys of evenly spaced entries, of one for each set of keys, and of the worst check of each criterion."""
    keys = list(entries)
    tables = {key: entry for key, entry in entries.items() if isinstance(entry, dict)}
    are_columns = any("least" in entry for entry in tables.values()) or "present" in entries.values()
    are_particulars = any("symbol" in entry for entry in tables.values())
    if len(keys) <= MAX_WHOLE_LIST or are_columns or are_particulars:
        return set(keys)

    spaced = {keys[step * (len(keys) - 1) // (SAMPLE_SIZE - 1)] for step in range(SAMPLE_SIZE)}
    by_keys = {tuple(entry): key for key, entry in tables.items()}
    checks = [key for key, entry in tables.items() if "criterion" in entry and "utilisation" in entry]
    checks.sort(key=lambda key: tables[key]["utilisation"] or 0)
    worst = {tables[key]["criterion"]: key for key in checks}
    return {*spaced, *by_keys.values(), *worst.values()}


def as_text(value, indent=""):
    """JSON in which each innermost table, and each list, takes one line."""
    if not isinstance(value, dict) or not any(isinstance(each, dict | list) for each in value.values()):
        return json.dumps(value, ensure_ascii=False)
    inner = indent + " "
    lines = [f"{inner}{as_text(key)}: {as_text(each, inner)}" for key, each in value.items()]
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def record(checkout):
    sys.path[:1] = [str(checkout), str(HERE.parent)]
    from released import interface, results

    import cadnav

    if not Path(cadnav.__file__).is_relative_to(checkout):
        sys.exit(f"cadnav was imported from {cadnav.__file__}, and not from {checkout}; give the release's top folder")
    release = HERE / cadnav.__version__
    folder = release / "record"
    if folder.exists():
        sys.exit(f"{folder} exists, and a record is never replaced; list a corrected figure in corrections.py")

    with tempfile.TemporaryDirectory() as scratch:
        variables = results.run_program(release, Path(scratch, "program"))
        expressions = interface.find_examples(variables)
        examples = {each: eval(each, variables) for each in expressions}
        figures = {each: interface.numeric_attributes(example) for each, example in examples.items()}
        files = {
            "names": {name: interface.describe(interface.resolve(name)) for name in interface.public_names()},
            "objects": {each: interface.describe_members(example) for each, example in examples.items()},
            "manual": results.manual_examples(checkout),
            "workplane": interface.workplane_methods(),
            "command-line": interface.command_line(),
            "vessel-file": interface.vessel_file(),
            "results/program": sample(results.program_results(variables, figures)),
        }
        for name, entry in results.commands(release).items():
            found = results.run_command(release, entry["command"], Path(scratch, name))
            print(f"cadnav {entry['command']}: exit status {found['exit status']}")
            files[f"results/{name}"] = sample(found)

    (folder / "results").mkdir(parents=True)
    for name, contents in files.items():
        (folder / f"{name}.json").write_text(as_text(contents) + "\n", "utf-8", newline="\n")
    print(f"Recorded {cadnav.__file__} in {folder}")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    record(Path(sys.argv[1]).resolve())
