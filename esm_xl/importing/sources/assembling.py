"""From what a source gives to a model: every known parameter with its default, and nothing unknown with values."""

from esm_xl.data import names
from esm_xl.data.problems import InputError, Problem
from esm_xl.importing.places import error_at, refuse, warning_at
from esm_xl.importing.source_model import SourceModel, Values
from esm_xl.importing.sources.collecting import Collector
from esm_xl.importing.sources.given import Given, GivenParameter, as_number
from esm_xl.importing.sources.members import Members
from esm_xl.importing.sources.otoole_config import Config
from esm_xl.importing.vocabulary import OUTPUT_PATHS, PARAMETERS, SET_ALIASES, SETS, SETS_OF_MUIO, STORAGE_PARAMETERS
from esm_xl.text.wording import figure, quoted


def assemble(given: Given, config: Config, name: str, description: str) -> SourceModel:
    """Raises InputError with the first fault of each parameter."""
    members = Members(given.sets)
    set_names = dict.fromkeys(listed.name for listed in given.sets)
    from_muio = any(name in set_names for name in SETS_OF_MUIO)
    model = SourceModel(
        name, description, members.sets, members.years, {}, from_muio, from_muio or "MODEperTECHNOLOGY" in set_names,
        given.not_used, members.renamed, given.warnings,
    )  # fmt: skip
    for set_name in set_names:
        if set_name not in SETS and set_name not in SET_ALIASES:
            model.not_used[set_name] = "It is a set that follows from the data, or that no parameter needs."

    collector = Collector(members, model.warnings)
    faults: list[Problem] = []
    for parameter in given.parameters:
        try:
            _add(model, parameter, config, collector)
        except InputError as fault:
            faults += fault.problems
            if fault.problems[0].code == "too-large":
                break
    if faults:
        raise InputError(faults)
    for known, declared in PARAMETERS.items():
        indices = tuple(index for index in declared.indices if index != "YEAR")
        default = config.defaults.get(known, declared.default)
        model.parameters.setdefault(known, Values(known, indices, default, len(model.years), known in config.defaults))
    return model


def _add(model: SourceModel, given: GivenParameter, config: Config, collector: Collector) -> None:
    name = given.name
    if name in OUTPUT_PATHS:
        model.not_used[name] = "It only says where GLPK writes its results."
    elif name not in PARAMETERS:
        _judge_unknown(model, given, _default(given, config, 0.0))
    elif name in STORAGE_PARAMETERS and not model.sets["STORAGE"]:
        model.not_used[name] = "The model has no storage."
    elif name in model.parameters:
        refuse(given.where, "osemosys-data", f"{name} is given again, after {model[name].where}. Keep one of them.")
    else:
        default = _default(given, config, PARAMETERS[name].default)
        model.parameters[name] = collector.collect(given, default, config.indices.get(name))


def _default(given: GivenParameter, config: Config, usual: float) -> float:
    if given.default is None:
        return config.defaults.get(given.name, usual)
    default = as_number(given.default)
    if default is None:
        message = f"The default of {given.name} is {quoted(given.default)}. Type a number, with a point for decimals."
        refuse(given.where, "osemosys-data", message)
    return default


def _judge_unknown(model: SourceModel, given: GivenParameter, default: float) -> None:
    """It belongs to equations that someone changed, so the optimum may depend on it."""
    meant = names.near_miss(given.name, PARAMETERS)
    unknown = f"{quoted(given.name)} is no parameter of the OSeMOSYS versions that esm-xl knows"
    if any(as_number(value) != default for _, value, _ in given.entries()):
        fix = f"If it is {meant}, correct its name. Otherwise" if meant else "If your equations use it,"
        message = (
            f"{unknown}, and its values cannot be carried over. {fix} remove it from a copy of the model, import "
            "that, and state its rule on the sheet Limits. If they do not use it, just remove it."
        )
        raise InputError([error_at(given.where, "import-unknown-parameter", message)])
    model.not_used[given.name] = f"It is unknown, and has nothing but its default, {figure(default)}."
    if default:
        message = f"{unknown}. It has only its default, {figure(default)}. If your equations use that, results differ."
        model.warnings.append(warning_at(given.where, "import-not-used", message))
