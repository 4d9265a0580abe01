def _subdivide(mesh, order):
    if order <= 0:
        return mesh
    if order > 8:
        print("this will take a while")
    return _subdivide(mesh * 2, order - 1)


def preview(mesh):
    return _subdivide(mesh, 2)


def final(mesh, settings):
    return _subdivide(mesh, settings["order"])
