"""The contracts. cashflower requires this file's name, and model.py's."""

import pandas as pd
from cashflower import ModelPointSet

contracts = ModelPointSet(data=pd.read_csv("census.csv"))
