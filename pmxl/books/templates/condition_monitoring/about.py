"""The About sheet."""

from pmxl.books.kit.about import about_sheet
from pmxl.books.kit.book import Book

_PURPOSE = (
    "This workbook finds the level of a diagnostic signal, such as wear or vibration, at which to replace a "
    "part. It says whether measuring that signal is cheaper than a fixed interval or running to failure, "
    "and how much the measuring may cost."
)
_STEPS = (
    "On Objects, clear the yellow cells and paste the life and the last signal of each part that failed.",
    "If you measured the signals on the way, paste them on Readings. They matter where wear speeds up.",
    "On Inputs, enter the costs and the signal of a new part. Clear the location unless you know it.",
    "Read the Summary and its line of checks.",
)
_EQUATIONS = {
    "Mean time in service": (
        "T(sp) = the mean, over the objects, of the age at which each reached the signal sp or failed."
    ),
    "Without readings": "That age is life × min(1, (sp − new) / (signal at failure − new)).",
    "Chance of failing first": (
        "F(sp): a Weibull fit of the signals' distance from a new part's, or the share of the objects."
    ),
    "Predictive": (
        "Cost rate = (planned cost + (failure cost − planned cost) × F(sp)) / T(sp) + cost of monitoring."
    ),
    "Fixed interval": (
        "The same with age for the signal, on a Weibull fit of the lives, and without monitoring."
    ),
    "Corrective": "Cost rate = failure cost / mean life.",
    "Time left": "T(best signal) − T(today's signal), and 0 once today's is past the best.",
    "Monitoring may cost": (
        "The lowest cost rate without monitoring − the predictive one with free monitoring."
    ),
}
_ASSUMPTIONS = (
    "Every object ran until it failed, and they are typical of the parts to come. Leaving out parts that "
    "still work makes life look short.",
    "The signal is watched closely enough for a part to be replaced as soon as it reaches the level.",
    "The time left is a mean over all the objects, including those that failed early. "
    "One part may fail sooner.",
    "A replaced part is as good as new. Costs are long-run averages for one part, and are not discounted.",
    "Only cost is weighed. Where a failure can hurt people or the environment, cost alone must not decide.",
)


def add(book: Book) -> None:
    about_sheet(book, _PURPOSE, _STEPS, _EQUATIONS, _ASSUMPTIONS)
