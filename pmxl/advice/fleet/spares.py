from pmxl.advice.fleet.plan import ComponentSpares as ComponentSpares  # FORWARD
