"""The script that runs EPANET: `toolkit.py MODEL REPORT ANSWER SECONDS`, in a scratch folder.

EPANET is C that trusts its input, sets the locale, and makes files in the working folder. In a
process of its own it harms nothing. The answer is JSON, in the model's own units.
"""

import faulthandler
import json
import sys
from importlib.machinery import EXTENSION_SUFFIXES, ExtensionFileLoader, FileFinder
from importlib.util import find_spec, module_from_spec
from pathlib import Path
from typing import Any

_MOST_TRIALS, _MOST_EXTRA_TRIALS = 500, 100
"""Caps on EPANET's iterations per time step, and on extra ones if it has not converged by then."""
_MOST_STEPS, _MOST_READINGS = 2500, 1_000_000
"""Caps on an EPANET run's time steps (over a week at 5 minutes), and on steps × (nodes + links)."""
_WARNINGS = [1, 2, 3, 4, 5, 6]
_UNBALANCED = 1
"""EPANET's warning code for a step that did not converge. It takes priority over other warnings."""
_Json = dict[str, Any]


def import_library() -> Any:
    """Import epanet-plus. Its compiled module `epanet` is loaded by path, since the owa-epanet
    package, if installed, has a module of the same name."""
    package = find_spec("epanet_plus")
    if package and package.origin:
        folder = str(Path(package.origin).parents[1])
        spec = FileFinder(folder, (ExtensionFileLoader, EXTENSION_SUFFIXES)).find_spec("epanet")
        if spec and spec.loader:
            sys.modules["epanet"] = module_from_spec(spec)
            spec.loader.exec_module(sys.modules["epanet"])
    import epanet_plus

    return epanet_plus


def read_network(api: Any, en: Any) -> _Json:
    units = api.getoption(en.EN_PRESS_UNITS)
    api.setoption(en.EN_PRESS_UNITS, en.EN_METERS)
    nodes = [
        {
            "id": api.getnodeid(node),
            "type": api.getnodetype(node),
            "level": api.getnodevalue(node, en.EN_ELEVATION),
            "depth": api.getnodevalue(node, en.EN_MAXLEVEL),
        }
        for node in range(1, api.getcount(en.EN_NODECOUNT) + 1)
    ]
    links = [
        {
            "id": api.getlinkid(link),
            "type": api.getlinktype(link),
            "ends": api.getlinknodes(link),
            "length": api.getlinkvalue(link, en.EN_LENGTH),
            "bore": api.getlinkvalue(link, en.EN_DIAMETER),
            "roughness": api.getlinkvalue(link, en.EN_ROUGHNESS),
            "status": api.getlinkvalue(link, en.EN_INITSTATUS),
            "setting": api.getlinkvalue(link, en.EN_INITSETTING),
        }
        for link in range(1, api.getcount(en.EN_LINKCOUNT) + 1)
    ]
    api.setoption(en.EN_PRESS_UNITS, units)  # The model's rules count in them.
    patterns = range(1, api.getcount(en.EN_PATCOUNT) + 1)
    return {
        "nodes": nodes,
        "links": links,
        "units": api.getflowunits(),
        "formula": int(api.getoption(en.EN_HEADLOSSFORM)),
        "viscosity": api.getoption(en.EN_SP_VISCOS),
        "duration": api.gettimeparam(en.EN_DURATION),
        "pattern_step": api.gettimeparam(en.EN_PATTERNSTEP),
        "pattern_length": max((_measure_pattern(api, one) for one in patterns), default=1),
    }


def _measure_pattern(api: Any, pattern: int) -> int:
    """Count the time steps of an EPANET pattern, or return 1 if its multipliers are all equal."""
    factors = [api.getpatternvalue(pattern, step + 1) for step in range(api.getpatternlen(pattern))]
    return len(factors) if len(set(factors)) > 1 else 1


def run_model(api: Any, en: Any, size: int, moments: list[_Json]) -> None:
    """Run EPANET, appending each time step's results to `moments`. Stop early if a step fails to
    converge, or at a maximum number of steps, which is lower for a model of larger `size`."""
    trials = api.getoption(en.EN_TRIALS)  # A huge number has wrapped round to a negative one.
    api.setoption(en.EN_TRIALS, trials if 1 <= trials <= _MOST_TRIALS else _MOST_TRIALS)
    api.setoption(en.EN_UNBALANCED, min(api.getoption(en.EN_UNBALANCED), _MOST_EXTRA_TRIALS))
    api.openH()
    api.initH(en.EN_NOSAVE)
    for _ in range(min(_MOST_STEPS, _MOST_READINGS // size)):
        moment = {
            "time": api.runH(),
            "is_balanced": api.get_last_error_code() != _UNBALANCED,
            "heads": api.getnodevalues(en.EN_HEAD),
            "demands": api.getnodevalues(en.EN_DEMAND),
            "flows": api.getlinkvalues(en.EN_FLOW),
            "states": api.getlinkvalues(en.EN_PUMP_STATE),
        }
        if not moments:
            moment["powers"] = api.getlinkvalues(en.EN_ENERGY)
        moments.append(moment)
        if not (moment["is_balanced"] and api.nextH()):
            return


def main(model: str, report: str, answer: str, seconds: str) -> None:
    # It ends itself in time, even if the process that waits for it has been stopped.
    faulthandler.dump_traceback_later(float(seconds), exit=True)
    library = import_library()
    api = library.EpanetAPI(use_project=True, ignore_error_codes=_WARNINGS)
    api.createproject()
    found: _Json = {"moments": [], "error": ""}
    try:
        api.open(model, report, "")
        for setting in ("STATUS NO", "MESSAGES YES", "PAGESIZE 0"):
            api.setreport(setting)
        found |= read_network(api, library.EpanetConstants)
        size = max(len(found["nodes"]) + len(found["links"]), 1)
        run_model(api, library.EpanetConstants, size, found["moments"])
    except RuntimeError as error:
        found["error"] = str(error)
    api.close()
    Path(answer).write_text(json.dumps(found), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
