"""Sequences, arrays and data frames, as columns that the engine reads in place.

No library is imported here unless the caller's data already comes from it.
"""

import contextlib
import datetime
import math
import numbers
import os
import re
from array import array
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

_MISSING = -(2**63)
_MICROSECONDS = {
    "us": 1,
    "ms": 10**3,
    "s": 10**6,
    "min": 60 * 10**6,
    "h": 3600 * 10**6,
    "d": 86400 * 10**6,
}
_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}


@dataclass
class Column:
    name: str
    kind: str  # float64, float32, int64, instants or labels
    values: Any  # A contiguous buffer.
    names: list[str] = field(default_factory=list)  # For labels.
    per_second: int = 1
    zone: str | None = None  # For instants, which are then in UTC.


def _library(data: object) -> str:
    packages = {kind.__module__.partition(".")[0] for kind in type(data).__mro__}
    return next(iter(packages & {"numpy", "pandas", "polars", "pyarrow"}), "")


def as_text(value: object) -> str:
    """What a file would hold for the value."""
    if value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return "" if math.isnan(value) else repr(float(value)).removesuffix(".0")
    if isinstance(value, datetime.timedelta):
        return f"{value // datetime.timedelta(microseconds=1)}e-6s"
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if _library(value) == "numpy" and type(value).__name__ in ("timedelta64", "bool", "bool_"):
        scalar: Any = value
        return as_text((scalar.astype("m8[us]") if scalar.dtype.kind == "m" else scalar).item())
    return value.decode("utf-8", "replace") if isinstance(value, bytes) else str(value)


def encodable(text: str) -> str:
    """With any lone surrogate spelt out, so that it can be encoded and is still distinct."""
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()


def _zone_name(zone: object) -> str | None:
    """As Europe/Paris or +01:00, from the zone of any library."""
    if zone is None:
        return None
    if found := re.search(r"(?:zoneinfo|dateutil)/([\w/+-]+)", name := str(zone)):
        return found[1].removeprefix("posix/")
    offset = zone.utcoffset(None) if isinstance(zone, datetime.tzinfo) else None
    if offset is None or "/" in name:
        return name.removeprefix("tzfile('").removesuffix("')")
    return datetime.time(tzinfo=datetime.timezone(offset)).isoformat()[8:]


def _labels(name: str, codes: Any, distinct: Iterable[object]) -> Column:
    return Column(name, "labels", codes, [encodable(as_text(value)) for value in distinct])


def _from_objects(name: str, values: Sequence[Any]) -> Column:
    kinds = set(map(type, values))
    if kinds <= {int} and all(abs(value) < 2**63 for value in values):
        return Column(name, "int64", array("q", values))
    if kinds <= {int, float} and all(abs(v) < 2**53 for v in values if isinstance(v, int)):
        return Column(name, "float64", array("d", values))
    codes: dict[str, int] = {}
    return _labels(
        name, array("q", (codes.setdefault(as_text(v), len(codes)) for v in values)), codes
    )


def _from_numpy(name: str, values: Any, zone: str | None = None) -> Column:
    import numpy

    if values.ndim != 1:
        raise ValueError(f"orders: {name} has {values.ndim} dimensions, and should have 1")
    kind = values.dtype.kind
    if isinstance(values, numpy.ma.MaskedArray):
        if kind == "M":
            return _from_numpy(name, values.filled(numpy.datetime64("NaT")), zone)
        return _from_objects(name, values.tolist())
    if kind == "M":
        unit, steps = numpy.datetime_data(values.dtype)
        unit = unit if unit in _PER_SECOND and steps == 1 else "ns" if unit.endswith("s") else "s"
        ticks = numpy.ascontiguousarray(values, f"M8[{unit}]").view("int64")
        return Column(name, "instants", ticks, per_second=_PER_SECOND[unit], zone=zone)
    if kind == "f":
        form = "float32" if values.dtype.itemsize == 4 else "float64"
        return Column(name, form, numpy.ascontiguousarray(values, form))
    if kind == "i" or (kind == "u" and values.max(initial=0) < 2**63):
        return Column(name, "int64", numpy.ascontiguousarray(values, "int64"))
    if kind == "O":
        return _from_objects(name, values.tolist())
    distinct, codes = numpy.unique(values, return_inverse=True)
    return _labels(name, codes.astype("int64"), distinct)


def _from_pandas(name: str, values: Any) -> Column:
    import numpy
    import pandas

    values = pandas.Series(values, copy=False)
    if hasattr(values.dtype, "pyarrow_dtype"):
        return _from_arrow(name, values.array.__arrow_array__())
    if isinstance(values.dtype, pandas.DatetimeTZDtype):
        return _from_numpy(name, values.dt.tz_convert(None).to_numpy(), _zone_name(values.dtype.tz))
    if isinstance(values.dtype, pandas.SparseDtype):
        return _from_pandas(name, values.sparse.to_dense())
    kind = values.dtype.kind
    if isinstance(values.dtype, numpy.dtype) and kind in "fiuM":
        return _from_numpy(name, values.to_numpy())
    if kind == "i":
        return _from_numpy(name, values.to_numpy("int64", na_value=_MISSING))
    if kind == "f":
        return _from_numpy(name, values.to_numpy(values.dtype.numpy_dtype, na_value=numpy.nan))
    try:
        codes, distinct = pandas.factorize(values)
    except TypeError:  # Lists, and other values without a hash.
        return _from_objects(name, values.tolist())
    return _labels(name, numpy.ascontiguousarray(codes, "int64"), distinct)


def _from_polars(name: str, values: Any) -> Column:
    import polars

    kind = values.dtype
    try:
        import numpy  # noqa: F401  (polars hands out its buffers through it)
    except ImportError:
        return _from_objects(name, values.to_list())
    if kind == polars.Date or kind == polars.Datetime:
        return _from_numpy(name, values.to_numpy(), getattr(kind, "time_zone", None))
    if kind.is_float():
        return _from_numpy(name, values.to_numpy())
    if kind.is_signed_integer() or (kind.is_integer() and not values.null_count()):
        filled = values.cast(polars.Int64).fill_null(_MISSING) if values.null_count() else values
        return _from_numpy(name, filled.to_numpy())
    if kind not in (polars.String, polars.Categorical, polars.Enum):
        return _from_objects(name, values.to_list())
    text = values.cast(polars.String).fill_null("")
    distinct = text.unique()
    codes = text.cast(polars.Enum(distinct)).to_physical().cast(polars.Int64)
    return _labels(name, codes.to_numpy(), distinct)


def _from_arrow(name: str, values: Any) -> Column:
    import pyarrow
    from pyarrow import types

    def buffer(filled: Any, code: Any) -> memoryview:
        whole = memoryview(filled.buffers()[1] or b"").cast("B")
        size = filled.type.bit_width // 8
        view: memoryview = whole[filled.offset * size :][: len(filled) * size].cast(code)
        return view

    def integers(some: Any) -> memoryview:
        return buffer(some.cast(pyarrow.int64()).fill_null(_MISSING), "q")

    if isinstance(values, pyarrow.ChunkedArray):
        values = values.combine_chunks()
    if types.is_dictionary(values.type):
        values = values.dictionary_decode()
    if types.is_date(values.type):
        values = values.cast(pyarrow.timestamp("ms"))
    kind = values.type
    if types.is_timestamp(kind):
        return Column(
            name, "instants", integers(values), [], _PER_SECOND[kind.unit], _zone_name(kind.tz)
        )
    if types.is_float64(kind) or types.is_float32(kind):
        code = "d" if types.is_float64(kind) else "f"
        return Column(name, f"float{kind.bit_width}", buffer(values.fill_null(math.nan), code))
    if types.is_integer(kind) and not types.is_uint64(kind):
        return Column(name, "int64", integers(values))
    if not types.is_string(kind) and not types.is_large_string(kind):
        return _from_objects(name, values.to_pylist())
    encoded = values.dictionary_encode()
    return _labels(name, integers(encoded.indices), encoded.dictionary.to_pylist())


def column(name: str, values: Any) -> Column:
    readers = {
        "numpy": _from_numpy,
        "pandas": _from_pandas,
        "polars": _from_polars,
        "pyarrow": _from_arrow,
    }
    if reader := readers.get(_library(values)):
        result: Column = reader(name, values)
        return result
    if isinstance(values, str | bytes | numbers.Number) or not isinstance(values, Iterable):
        raise ValueError(
            f"{name}: a path, a sequence, an array or a table is needed, not {values!r}"
        )
    return _from_objects(name, values if isinstance(values, list) else list(values))


def _table_column(name: object, values: Any) -> Column:
    """A column that cannot be converted may well be of no use, so only its cells say so."""
    name = encodable(str(name))
    try:
        return column(name, values)
    except BaseException as error:  # A panic in polars is no Exception.
        if isinstance(error, KeyboardInterrupt | SystemExit | MemoryError):
            raise
    for way in ("to_pylist", "to_list", "tolist"):
        with contextlib.suppress(Exception):
            return _from_objects(name, getattr(values, way)())
    return _from_objects(
        name, [f"(an unreadable value in row {row})" for row in range(len(values))]
    )


def counts_by_time(data: Any) -> list[Column] | None:
    """A pandas Series of numbers whose index has times says how many orders came at each."""
    if (
        _library(data) != "pandas"
        or type(data).__name__ != "Series"
        or data.dtype.kind not in "fiu"
    ):
        return None
    levels = [data.index.get_level_values(level) for level in range(data.index.nlevels)]
    times = [level for level in levels if level.dtype.kind in "Mm"]
    if len(times) != 1:
        return None
    others = [column(str(level.name), level) for level in levels if level is not times[0]]
    return [column("time", times[0]), column("count", data), *others]


def holds_durations(values: Column) -> bool:
    return any(values.names) and all(re.fullmatch(r"(-?\d+e-6s)?", name) for name in values.names)


def in_unit(durations: Column, unit: str) -> Column:
    """The durations as bare numbers of that unit."""
    size = _MICROSECONDS.get(unit, 1)  # The engine refuses an unknown unit.
    names = [name and str(Decimal(name.removesuffix("e-6s")) / size) for name in durations.names]
    return Column(durations.name, "labels", durations.values, names)


def table(data: Any) -> list[Column] | None:
    """The columns of anything that has named ones; otherwise None."""
    library = _library(data)
    if library == "pandas" and hasattr(data, "columns"):
        columns = [_table_column(name, values) for name, values in data.items()]
        for level, name in enumerate(data.index.names):
            values = data.index.get_level_values(level)
            if name not in data and (name or values.dtype.kind in "Mm"):
                columns.append(_table_column(name or "index", values))
        return columns
    if library == "polars" and hasattr(data, "collect_schema"):
        return [
            _table_column(values.name, values) for values in data.lazy().collect().get_columns()
        ]
    if library == "pyarrow" and hasattr(data, "schema"):
        data = data.read_all() if hasattr(data, "read_all") else data
        return [
            _table_column(name, values)
            for name, values in zip(data.column_names, data.columns, strict=True)
        ]
    if library == "numpy" and data.dtype.names:
        return [_table_column(name, data[name]) for name in data.dtype.names]
    if isinstance(data, Mapping):
        return [column(encodable(str(name)), values) for name, values in data.items()]
    if isinstance(data, Sequence) and data and isinstance(data[0], Mapping):
        names = dict.fromkeys(name for row in data for name in row)
        return [_table_column(name, [row.get(name) for row in data]) for name in names]
    return None


def parquet_table(path: bytes) -> list[Column] | bytes | None:
    """The columns of a Parquet file, or why it cannot be read. None for any other file."""
    try:
        if not os.path.isfile(path):
            return None
        with open(path, "rb") as file:
            if file.read(4) != b"PAR1":
                return None
    except OSError:
        return None  # The engine will say why.
    for package, reader in (("pyarrow.parquet", "read_table"), ("polars", "read_parquet")):
        try:
            module = __import__(package, fromlist=["_"])
        except ImportError:
            continue
        try:
            return table(getattr(module, reader)(os.fsdecode(path)))
        except Exception as error:
            return path + f": cannot read it as Parquet: {error}".encode(errors="replace")
    return path + b": reading Parquet needs pyarrow or polars"
