"""How often to replace a part. These are the worksheet functions, in lower case."""

from pmxl.errors import FitWarning as FitWarning
from pmxl.errors import InputError as InputError
from pmxl.functions.distribution import pm_renewals as pm_renewals
from pmxl.functions.distribution import weibull3_hazard as weibull3_hazard
from pmxl.functions.distribution import weibull3_life as weibull3_life
from pmxl.functions.distribution import weibull3_mttf as weibull3_mttf
from pmxl.functions.distribution import weibull3_r as weibull3_r
from pmxl.functions.distribution import weibull3_sd as weibull3_sd
from pmxl.functions.fit_quality import pm_trend as pm_trend
from pmxl.functions.fit_quality import weibull3_bounds as weibull3_bounds
from pmxl.functions.fit_quality import weibull3_gof as weibull3_gof
from pmxl.functions.fit_quality import weibull3_points as weibull3_points
from pmxl.functions.fitting import weibull3_fit as weibull3_fit
from pmxl.functions.fleets import pm_recommend_each as pm_recommend_each
from pmxl.functions.intervals import pm_cost_rate as pm_cost_rate
from pmxl.functions.intervals import pm_marginal_cost as pm_marginal_cost
from pmxl.functions.intervals import pm_opt_tp as pm_opt_tp
from pmxl.functions.intervals import pm_saving as pm_saving
from pmxl.functions.intervals import pm_tp_window as pm_tp_window
from pmxl.functions.life_questions import pm_compare as pm_compare
from pmxl.functions.life_questions import pm_fits as pm_fits
from pmxl.functions.life_questions import pm_survival as pm_survival
from pmxl.functions.life_questions import weibull3_modes as weibull3_modes
from pmxl.functions.life_questions import weibull3_weibayes as weibull3_weibayes
from pmxl.functions.maintained import pm_density as pm_density
from pmxl.functions.maintained import pm_et as pm_et
from pmxl.functions.maintained import pm_ft as pm_ft
from pmxl.functions.maintained import pm_rt as pm_rt
from pmxl.functions.other_goals import pm_availability as pm_availability
from pmxl.functions.other_goals import pm_resource_cost as pm_resource_cost
from pmxl.functions.other_goals import pm_resource_opt_tp as pm_resource_opt_tp
from pmxl.functions.other_goals import pm_test_interval as pm_test_interval
from pmxl.functions.recommendation import pm_early_failures as pm_early_failures
from pmxl.functions.recommendation import pm_life_curve as pm_life_curve
from pmxl.functions.recommendation import pm_pattern as pm_pattern
from pmxl.functions.recommendation import pm_recommend as pm_recommend
from pmxl.functions.signals import pm_opt_sp as pm_opt_sp
from pmxl.functions.signals import pm_signal_cost_rate as pm_signal_cost_rate
from pmxl.functions.signals import pm_signal_time as pm_signal_time
from pmxl.functions.signals import pm_time_left as pm_time_left
from pmxl.functions.simulation import pm_simulate as pm_simulate
from pmxl.functions.spares import pm_risk as pm_risk
from pmxl.functions.spares import pm_spares as pm_spares
from pmxl.functions.why import pm_why as pm_why

__version__ = "1.0.0"
