"""What a new model starts with. The defaults differ, so that existing workbooks keep their meaning."""

from esm_xl.schema.settings import FORMAT_VERSION

UNBIASED_OPTIONS = {
    "StorageRetirement": "yes",
    "StorageBoundary": "cyclic",
    "SalvageMethod": "horizon_end",
    "OperatingCostDiscounting": "each_year",
}

NEW_MODEL_SETTINGS: dict[str, object] = {**UNBIASED_OPTIONS, "FormatVersion": FORMAT_VERSION}
