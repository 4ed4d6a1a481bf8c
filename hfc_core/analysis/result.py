"""The whole analysis of one data set. Each part is computed when first read."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from ..arrays import Floats
from ..messages import InputError, Note, Undefined
from ..models import Model, fit
from ..models.model import ModelTable, Omnibus
from ..rows import Dataset
from ..rows.aligned import Rows
from ..search.scores import Ranking
from ..statistics.estimates import Estimates
from ..statistics.named import ChiSquaredTest, FTest
from . import (
    anova,
    assumptions,
    calibrated,
    cautions,
    families,
    frames,
    letters,
    maximum,
    pairwise,
    planned,
    splits,
    stability,
)
from .anova import Anova, GroupSummary
from .assumptions import NormalityTests
from .calibrated import Calibrated
from .catalog import PROCEDURES
from .comparison import Comparison, evaluate
from .dictionary import dictionary_of
from .families import Family, ListedRows, Simplest
from .finding import Finding, overall_test
from .finding_test import FindingTest
from .interactions import Interaction, interaction
from .judging import Judging
from .lead import Lead
from .letters import Letters
from .maximum import Maximum
from .means import Mean, means
from .pairwise import PairTable
from .planned import ContrastTable
from .searching import Search
from .settings import Settings
from .splits import Split
from .stability import Stability
from .weights import expanded

if TYPE_CHECKING:
    import pandas as pd

_NOT_REQUESTED = Undefined("No resampling was requested.")
_ONE_WAY_MEANS = Undefined("This is for the plain means of one-way data.")
_WITHIN = Undefined("Repeated measures need equal variances of their differences instead; see the test of sphericity.")
# Only the last parts depend on these settings.
_FOLLOW_UP_SETTINGS = (
    "control",
    "procedure",
    "contrasts",
    "contrast_method",
    "contrast_welch",
    "alternative",
    "null_value",
)
_FOLLOW_UP_PARTS = ("_pairwise", "pairs", "letters", "contrasts")


@dataclass(frozen=True, eq=False, repr=False)
class Analysis:
    """Made by `analyze`. Its parts are named as in `to_dict()`, and no number is rounded."""

    dataset: Dataset
    settings: Settings
    earlier: Search | None = None
    """An earlier search, reused as far as it fits."""

    def changed(self, settings: Settings) -> "Analysis":
        """The same data under other settings, keeping whatever has been computed and still holds."""
        done = {name: part for name, part in vars(self).items() if name not in self.__dataclass_fields__}
        earlier = vars(done["_judging"]).get("search", self.earlier) if "_judging" in done else self.earlier
        follow_up = {name: getattr(self.settings, name) for name in _FOLLOW_UP_SETTINGS}
        same_test = settings.chosen_test == self.settings.chosen_test
        if same_test and replace(settings, **follow_up, test=self.settings.test) == self.settings:
            kept = set(done) - set(_FOLLOW_UP_PARTS)
        elif (settings.compare, settings.at) == (self.settings.compare, self.settings.at):
            kept = set(done) & {"fitted", "_variance_tests"}
        else:
            kept = set()
        other = Analysis(self.dataset, settings, earlier)
        vars(other).update({name: done[name] for name in kept})
        return other

    def with_one_test(self) -> "Analysis":
        """With the pairs, letters and contrasts on the finding's assumption, as they are whenever a test is named."""
        return self if self.settings.test else self.changed(replace(self.settings, test=self.settings.chosen_test))

    @cached_property
    def fitted(self) -> Model:
        return fit(self.dataset.groups, self.dataset.rows, self.settings.compare, dict(self.settings.at))

    @cached_property
    def _judging(self) -> Judging:
        logged = self.dataset.used.transform == "log" and self.estimates.kind != "mean_ranks"
        return Judging(self.fitted, self.settings, logged, self.earlier)

    @property
    def estimates(self) -> Estimates:
        return self.fitted.estimates

    @property
    def search(self) -> Search:
        return self._judging.search

    @property
    def rank_by(self) -> Ranking:
        return self._judging.rank_by

    @property
    def finding_test(self) -> FindingTest:
        return self._judging.test

    @property
    def finding(self) -> Finding | Undefined:
        """The best human-friendly comparison, by the one test that holds α over all of them."""
        return self._judging.finding

    @property
    def overall(self) -> FTest | ChiSquaredTest:
        """The finding's `overall`, which exists even when the means are equal."""
        return overall_test(self.fitted, self.finding_test)

    @cached_property
    def means(self) -> tuple[Mean, ...]:
        return means(self.estimates, self.settings.alpha)

    @property
    def model(self) -> ModelTable | Undefined:
        return self.fitted.table

    @property
    def interactions(self) -> dict[str, Interaction | Undefined]:
        """By factor."""
        return dict(self._interactions)

    @cached_property
    def _interactions(self) -> dict[str, Interaction | Undefined]:
        rows, table = self.dataset.rows, self.model
        if rows is None or isinstance(table, Undefined):
            return {}
        return {
            factor.name: interaction(
                rows.group,
                factor,
                self.fitted.cell_means[factor.name],
                table,
                alpha=self.settings.alpha,
                logged=self._judging.logged,
                finding_at=partial(self._finding_at, factor.name),
            )
            for factor in rows.factors
        }

    def _finding_at(self, factor: str, level: str, alpha: float) -> Finding | Undefined:
        try:
            model = self.fitted.refit(dict(self.settings.at) | {factor: level}) if self.fitted.refit else self.fitted
        except InputError as error:
            return Undefined(str(error))
        return replace(self._judging, model=model).finding_at(alpha)

    def _finding_of(self, rows: Rows) -> Finding | Undefined:
        return replace(
            self._judging, model=fit(rows.groups(), rows, self.settings.compare, dict(self.settings.at))
        ).finding

    @cached_property
    def groups(self) -> tuple[GroupSummary, ...]:
        """The raw groups, before any transform or model."""
        return anova.describe(self.dataset.untransformed, self.settings.alpha)

    @property
    def is_one_way_means(self) -> bool:
        return self.estimates.kind == "means"

    @cached_property
    def anova(self) -> Anova | Undefined:
        return anova.anova(self.dataset.groups, self.settings.alpha) if self.is_one_way_means else _ONE_WAY_MEANS

    @property
    def omnibus(self) -> Omnibus:
        return self.fitted.omnibus

    @property
    def lead(self) -> Lead:
        return self._judging.lead

    @property
    def _listing(self) -> dict[str, Any]:
        chosen = {name: getattr(self.settings, name) for name in ("alpha", "list_alpha", "top")}
        return chosen | {"rank_by": self.rank_by, "judge": self.finding_test}

    @cached_property
    def barcikowski(self) -> Family:
        return families.barcikowski(self.estimates, **self._listing, earlier=self.search)

    def whole_list(self) -> Iterator[ListedRows]:
        """Every listed Barcikowski comparison, past `top`."""
        alpha, list_alpha = self.settings.alpha, self.settings.list_alpha
        return families.whole_list(
            self.estimates, alpha=alpha, list_alpha=list_alpha, rank_by=self.rank_by, earlier=self.search
        )

    def compared(self, weights: Floats) -> Comparison:
        """Any weights, in group order, tested as the listed comparisons are."""
        return evaluate(self.estimates, weights[None], self.settings.alpha, self.finding_test)[0]

    @cached_property
    def new_human(self) -> Family:
        return families.new_human(self.estimates, **self._listing)

    @cached_property
    def maximum(self) -> Maximum:
        return maximum.maximum(self.estimates, self.barcikowski, self.new_human, self.settings.alpha, self.finding_test)

    @cached_property
    def simplest(self) -> Simplest:
        return families.simplest(
            self.estimates, alpha=self.settings.alpha, rank_by=self.rank_by, judge=self.finding_test
        )

    @cached_property
    def calibrated(self) -> Calibrated | Undefined:
        """The equal-variance calibrated test of the Barcikowski maximum."""
        return calibrated.calibrated(self.estimates, self.maximum.barcikowski, self.settings.alpha)

    @cached_property
    def splits(self) -> Split | Undefined:
        return splits.split_tree(self.estimates, self.settings.alpha)

    @cached_property
    def stability(self) -> Stability | Undefined:
        if not self.settings.resamples:
            return _NOT_REQUESTED
        if not self.is_one_way_means:
            return _ONE_WAY_MEANS
        return stability.bootstrap(self.dataset.groups, rank_by=self.rank_by, resamples=self.settings.resamples)

    @property
    def variance_tests(self) -> dict[str, FTest | ChiSquaredTest | Undefined]:
        """In a model, these and the tests of normality are of the residuals in each cell."""
        return dict(self._variance_tests)

    @cached_property
    def _variance_tests(self) -> dict[str, FTest | ChiSquaredTest | Undefined]:
        tests = assumptions.variance_tests(self.fitted.checked)
        return dict.fromkeys(tests, _WITHIN) if self.estimates.kind == "repeated_means" else tests

    @cached_property
    def normality_tests(self) -> NormalityTests | Undefined:
        return assumptions.normality_tests(self.fitted.checked, self.settings.alpha)

    @property
    def unequal_variances(self) -> bool:
        """What the pairs and contrasts assume by default. With no test named, the papers' leading test decides."""
        if self.settings.test is None and self.is_one_way_means:
            return self.lead.unequal_variances
        return self.finding_test.test.own_error

    @property
    def recommended(self) -> tuple[str, str]:
        """A pairwise procedure's key, and the reason for it."""
        return pairwise.recommend(self.settings.against_control, self.unequal_variances, self.estimates)

    @property
    def pairwise(self) -> dict[str, PairTable | Undefined]:
        """Every procedure's table."""
        return dict(self._pairwise)

    @cached_property
    def _pairwise(self) -> dict[str, PairTable | Undefined]:
        return pairwise.all_pairwise(self.estimates, alpha=self.settings.alpha, control=self.settings.control)

    @cached_property
    def pairs(self) -> PairTable | Undefined:
        """The table of the chosen procedure, or else of the recommended one."""
        chosen, against = self.settings, self.settings.against_control
        key = chosen.procedure or self.recommended[0]
        if "_pairwise" in vars(self) and PROCEDURES[key].serves(against):
            return self._pairwise[PROCEDURES[key].table_key(against)]
        return pairwise.pairwise(
            self.estimates, key, alpha=chosen.alpha, control=chosen.control, against_control=against
        )

    @cached_property
    def letters(self) -> Letters | Undefined:
        return self.pairs if isinstance(self.pairs, Undefined) else letters.letter_display(self.estimates, self.pairs)

    @cached_property
    def contrasts(self) -> ContrastTable:
        chosen = self.settings
        return planned.evaluate_contrasts(
            self.estimates,
            [contrast for entry in chosen.contrasts for contrast in expanded(entry, self.estimates.labels)],
            alpha=chosen.alpha,
            method=chosen.contrast_method,
            welch=self.unequal_variances if chosen.contrast_welch is None else chosen.contrast_welch,
            alternative=chosen.alternative,
            null_value=chosen.null_value,
        )

    @property
    def notes(self) -> tuple[Note, ...]:
        """Remarks on the data, the model, the test and the search."""
        ordered = bool(self.dataset.used.order)
        remarks = (
            *self.dataset.notes,
            *self._outcome_cautions,
            *cautions.slope_cautions(self.model),
            *self.fitted.cautions,
            *self._judging.notes,
            *self._variance_notes,
            *self.barcikowski.notes,
            *self.new_human.notes,
            *cautions.trend_cautions(self.settings.contrasts, self.estimates.labels, ordered),
        )
        return tuple(dict.fromkeys(remarks))

    @property
    def cautions(self) -> tuple[Note, ...]:
        """The notes that put the finding in doubt."""
        return tuple(note for note in self.notes if note.caution)

    @cached_property
    def _variance_notes(self) -> tuple[Note, ...]:
        """The papers' rule has cautions of its own, which do not concern the other tests."""
        if self.finding_test.key == "paper":
            return self.lead.notes
        return tuple(cautions.variance_cautions(self.fitted)) if self.settings.chosen_test == "calibrated" else ()

    @cached_property
    def _outcome_cautions(self) -> tuple[Note, ...]:
        return tuple(cautions.outcome_cautions(self.dataset, self.fitted, self.finding, self._finding_of))

    def to_dict(self) -> dict[str, Any]:
        """Everything, as strict JSON holds it: None where undefined, with the reason under "notes"."""
        return dictionary_of(self)

    def to_frame(self, table: str = "barcikowski") -> "pd.DataFrame":
        """One of: finding, means, groups, maximum, barcikowski, new_human, simplest, pairs, contrasts."""
        return frames.frame_of(self, table)

    def __repr__(self) -> str:
        return frames.as_text(self)

    def _repr_html_(self) -> str:
        return frames.as_html(self)


def analysis_of(dataset: Dataset, settings: Settings) -> Analysis:
    """Refuses a bad model, control, procedure or contrast now, instead of when its table is first read."""
    analysis = Analysis(dataset, settings)
    _ = analysis.fitted
    if settings.against_control:
        _ = analysis.pairs
    if settings.contrasts:
        _ = analysis.contrasts
    else:
        planned.check_choices(0, settings.contrast_method, settings.alternative, settings.null_value)
    return analysis
