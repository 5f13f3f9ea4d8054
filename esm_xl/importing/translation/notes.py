"""The content of the sheet _Import."""

from esm_xl.data.import_notes import ImportNotes, Note
from esm_xl.importing.source_model import Values
from esm_xl.importing.translation.draft import Draft
from esm_xl.importing.translation.money import fixed_cost_of_existing
from esm_xl.importing.translation.other_versions import other_versions
from esm_xl.text.wording import figure

_CONSTANT = (
    "The fixed cost of existing capacity is part of the total cost that esm-xl reports. No decision changes it, so "
    "the solver's log in OSeMOSYS leaves it out. Add it to the objective in that log before comparing."
)


def import_notes(draft: Draft) -> ImportNotes:
    model, log = draft.model, draft.log
    stated = sorted((values for values in model.parameters.values() if values.stated), key=lambda values: values.name)
    parameters: list[Note] = [(values.name, _fate(values, log.fates[values.name])) for values in stated]
    return ImportNotes(
        model.description,
        {
            "Warnings": [(problem.code, str(problem)) for problem in log.warnings],
            "Comparing with your OSeMOSYS results": [
                ("Constant that the solver log leaves out", fixed_cost_of_existing(draft)),
                ("Why", _CONSTANT),
            ],
            "Rules applied": list(log.rules.items()),
            "Where another version would answer differently": list(other_versions(draft)),
            "What was merged, switched off or renamed": log.changes,
            "What became of each parameter": parameters,
            "Not used": sorted(model.not_used.items()),
        },
    )


def _fate(values: Values, fates: list[str]) -> str:
    default = figure(values.default, 12)
    if fates:
        return f"→ {'; '.join(fates)}. Its default was {default}."
    if values.series:
        return "No rows: with the other data of this model, its values have no effect."
    return f"No rows: it has only its default, {default}, which needs none."
