"""The two calls that take a program from a file or a DataFrame to a result."""

import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from .analysis.outcomes import Outcomes, result_of
from .analysis.result import Analysis
from .messages import InputError
from .options import declaration_of
from .rows import Dataset, Datasets, read_groups
from .spec import OPTIONS, Spec
from .table import read_table, table_from_frame

if TYPE_CHECKING:
    import pandas as pd

_Function = TypeVar("_Function", bound=Callable[..., Any])
_DEFAULTS = Spec()


def _taking(*parts: str) -> Callable[[_Function], _Function]:
    """Shows the options of these parts of the spec in the function's signature and help, in place of `**options`."""

    def describe(function: _Function) -> _Function:
        signature = inspect.signature(function)
        *parameters, _ = signature.parameters.values()
        lines = [inspect.getdoc(function) or "", "", "Options", "-------"]
        for name, (part, declared) in OPTIONS.items():
            if part not in parts:
                continue
            about, kind = declaration_of(declared), inspect.formatannotation(declared.type)
            lines += [f"{name} : {kind}", f"    {about.meaning}. Example: {name}={about.example!r}"]
            if name not in signature.parameters:
                keyword = inspect.Parameter.KEYWORD_ONLY
                parameters.append(inspect.Parameter(name, keyword, default=declared.default, annotation=declared.type))
        vars(function)["__signature__"] = signature.replace(parameters=parameters)
        function.__doc__ = "\n".join(lines)
        return function

    return describe


@_taking("reading", "grouping")
def read(data: "bytes | pd.DataFrame", name: str = "data", **options: Any) -> Dataset | Datasets:
    """Finds the groups in a file's bytes or a DataFrame. Whatever is not given is guessed, as on the page.

    >>> data = hfc.read(Path("trial.xlsx").read_bytes(), "trial.xlsx", missing=[-99])
    """
    return _read(data, name, _spec(options, "read", "reading", "grouping"))


@_taking("grouping", "settings")
def analyze(
    data: "pd.DataFrame | Dataset | Datasets", group: str | None = None, outcome: str | None = None, **options: Any
) -> Analysis | Outcomes:
    """Analyses a DataFrame, or what `read` returned. Raises `InputError` when the data cannot be analysed.

    The result is an `Analysis`, or with `each_outcome` an `Outcomes` that holds one for each.

    >>> hfc.analyze(frame, "dose", "score", alpha=0.01).finding.p
    """
    spec = _spec({"group": group, "outcome": outcome, **options}, "analyze", "grouping", "settings")
    if not isinstance(data, Dataset | Datasets):
        data = _read(data, "data", spec)
    elif given := spec.keywords("grouping"):
        raise InputError(f"These data are already grouped. Give {' and '.join(given)} to read() instead.")
    return result_of(data, spec.settings)


def _spec(options: dict[str, Any], caller: str, *parts: str) -> Spec:
    for name in options:
        if name not in OPTIONS or OPTIONS[name][0] not in parts:
            raise TypeError(f"{caller}() got an unexpected keyword argument '{name}'")
    return _DEFAULTS.changed(**options)


def _read(data: "bytes | pd.DataFrame", name: str, spec: Spec) -> Dataset | Datasets:
    if isinstance(data, bytes):
        return read_groups(read_table(data, name, spec.reading), spec.grouping)
    if not hasattr(data, "columns"):
        raise TypeError("Pass a DataFrame, or a file's bytes, as in hfc.read(Path(name).read_bytes(), name).")
    if spec.keywords("reading"):
        raise InputError("Options such as sheet and separator apply to files, not to a DataFrame.")
    return read_groups(table_from_frame(data), spec.grouping)
