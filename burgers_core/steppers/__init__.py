STEPPERS: dict = {}
