"""The alarm test: any list of monthly alarms, against rivals that get the same area of the map."""
