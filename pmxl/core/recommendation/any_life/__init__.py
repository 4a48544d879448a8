"""The posterior if the part may fail in any way: a curve of one of the ordinary kinds, smoothly bent.

`kinds` and `bends` are the prior, and `bands` the likelihood. `sampling` draws weighted `curves`, as `scores`
spread over `bells`, and `posterior` tabulates what they cost.
"""
