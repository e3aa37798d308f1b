def half(x):
    return {"y": x * 0.5}


def course(x, seed):
    return {"course": [x + seed % (row + 2) / 7 for row in range(1000)]}
