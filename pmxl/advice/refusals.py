from pmxl.advice.study import reason_for as reason_for  # FORWARD
