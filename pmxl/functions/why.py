"""PM_WHY: a cell can show an error, but not the reason for it."""

from pmxl.functions.calling import answer
from pmxl.functions.catalogue import CATALOGUE, Category, Function
from pmxl.functions.cells import describe
from pmxl.functions.evaluation import Argument
from pmxl.functions.kinds import REQUIRED, Data

_MOST_ARGUMENTS = 11  # of any other function


def pm_why(name: object, *args: object, **kwargs: object) -> str:
    """Calls the named function with these arguments, and says in plain words why the result is an error, why
    it is to run to failure, or what the fit had to assume. Otherwise it says OK.
    """
    function = CATALOGUE.get(name.strip(" =()").upper()) if isinstance(name, str) else None
    if function is None or function.body is pm_why:
        return (
            f'name is {describe(name)}, but must be the name of another pmxl function, such as "PM_OPT_TP".'
        )
    named = [kwargs.pop(argument.name, None) for argument in function.arguments[len(args) :]]
    if kwargs:
        return f"{function.name} has no further argument called {next(iter(kwargs))}."
    said = answer(function.name, [*args, *named])
    return " ".join(said.errors[:1] or [*said.assumptions, *said.explanations]) or "OK"


# A spreadsheet needs a fixed list of arguments, where Python has *args.
CATALOGUE["PM_WHY"] = Function(
    name="PM_WHY",
    summary=" ".join((pm_why.__doc__ or "").split()),
    category=Category.HELP.value,
    arguments=(
        Argument("name", Data('The name of a pmxl function, in quotes, such as "PM_OPT_TP".'), REQUIRED),
        *(
            Argument(f"arg{n}", Data(f"Argument {n} of that function."), None)
            for n in range(1, _MOST_ARGUMENTS + 1)
        ),
    ),
    results=(),
    example='=PM_WHY("PM_OPT_TP", 500, 5000, 1, 1000)',
    infinite=None,
    body=pm_why,
)
