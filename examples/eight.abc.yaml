description: Eight voters whose fractional Nash core is 3/8 everywhere; no committee gives each of them 1
profile: [[0, 1, 2], [0, 3, 4], [2, 3, 4], [0, 2, 5], [1, 5, 6], [1, 5, 7], [3, 6, 7], [4, 6, 7]]
num_cand: 8
committeesize: 3
