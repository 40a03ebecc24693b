"""One made-up shop in each layout of benchmark files."""

TIMES = [[54, 79, 16], [83, 0, 89], [15, 11, 49], [71, 99, 25]]
BY_JOB = "54 79 16\n83 0 89\n15 11 49\n71 99 25\n"
BY_STAGE = "54 83 15 71\n79 0 11 99\n16 89 49 25\n"
PAIRS = "0 54 1 79 2 16\n0 83 1 0 2 89\n0 15 1 11 2 49\n0 71 1 99 2 25\n"
TAILLARD = f"number of jobs, number of machines :\n4 3 77 400 300\nprocessing times :\n{BY_STAGE}"
NAMED = f" +++\n\n instance {{}}\n\n +++\n Made up 4x3\n 4 3\n{PAIRS}"
RECORD = '{"p1":[54,83,15,71],"p2":[79,0,11,99],"p3":[16,89,49,25],"type":[0,1,1,0]}\n'
SAMPLES = {
    "jobs": f"4\n3\n{BY_JOB}",
    "machines": f"4 3\n{BY_STAGE}",
    "pairs": f"4 3\n{PAIRS}",
    "taillard": TAILLARD,
    "orlib": "Some prose.\n" + NAMED.format("one"),
    "hybrid jobs": f"4\n3\n2 1 3\n{BY_JOB}",
    "hybrid stages": f"4 3\n2 1 3\n{BY_STAGE}",
    "json": RECORD,
}
