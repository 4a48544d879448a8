"""When to replace a part from readings that are taken now and then. See docs/developers/monitoring.md.

histories         the readings, and how each unit ended
screening         finds the signals that warn of failure
health            makes indexes of them: a plain alarm, or a proportional hazards model
limits            what each limit on an index would cost
time_left         what an index means for one unit
selection         chooses the index
monitor           gives the rule at any costs, which falls back on age where that is as cheap
"""
