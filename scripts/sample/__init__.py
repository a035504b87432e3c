"""The synthetic `sample` plan. It shares no mathematics with the engine, and so can test it.

python -m scripts.sample                      rewrites params/sample
python -m scripts.sample --census 1000000 F   writes a census of that many contracts to file F
"""
