"""Settings, trees, tables and histories as JSON values, and back."""

import base64
import zlib
from dataclasses import fields
from typing import Any

import numpy as np

from intronview.core.base.arrays import Array
from intronview.core.data.intron_table import IntronTable
from intronview.core.data.settings import FitOptions, Scoring, Settings
from intronview.core.data.substitution_matrix import Matrix
from intronview.core.data.tree import Tree
from intronview.core.history.estimates import History, NodeEstimate, Resampling
from intronview.core.history.model import Model

Json = dict[str, Any]


def plain(value: object) -> Any:
    """For `json.dumps`, as its `default`."""
    if isinstance(value, IntronTable):
        symbols = base64.b64encode(zlib.compress(value.symbols.tobytes(), 1)).decode()
        return {**_fields(value), "symbols": symbols}
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, frozenset):
        return sorted(value)
    return _fields(value)


def _fields(value: Any) -> Json:
    return {field.name: getattr(value, field.name) for field in fields(value)}


def tuples(value: Any) -> Any:
    """With every list a tuple."""
    if isinstance(value, dict):
        return {key: tuples(item) for key, item in value.items()}
    return tuple(map(tuples, value)) if isinstance(value, list) else value


def read_settings(stored: Json) -> Settings:
    scoring = Scoring(**stored["scoring"] | {"matrix": Matrix(**stored["scoring"]["matrix"])})
    return Settings(scoring, stored["alpha"], stored["max_gap_share"], FitOptions(**stored["fit"]))


def read_table(stored: Json) -> IntronTable:
    symbols: Array = np.frombuffer(zlib.decompress(base64.b64decode(stored["symbols"])), np.uint8)
    symbols = symbols.reshape(len(stored["species"]), -1)
    return IntronTable(stored["species"], symbols, stored["origins"], stored["coding_length"])


def read_history(stored: Json) -> History:
    model, resampling = stored["model"], stored["resampling"]
    parts: Json = {
        "tree": Tree(**stored["tree"]),
        "table": read_table(stored["table"]),
        "options": FitOptions(**stored["options"]),
        "nodes": tuple(NodeEstimate(**node) for node in stored["nodes"]),
        "model": model
        and Model(**model | {key: np.array(model[key]) for key in ("gains", "losses")}),
        "resampling": resampling and Resampling(**resampling),
    }
    return History(**stored | parts)
