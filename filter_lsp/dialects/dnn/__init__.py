"""The query filter of DNN's Liquid Content Visualizer, as its manual describes it."""
