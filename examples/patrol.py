"""A patrol: it goes round the box in the classroom, looks about as it walks, and waves at each corner."""

from nao_gait import Nao

with Nao.simulated(world="classroom") as nao:  # add view=True to watch
    nao.wake()
    for x, y, yaw in (0.4, -0.6, 0.0), (1.6, -0.6, 1.57), (1.6, 0.6, 3.14), (0.4, 0.6, -1.57), (0.0, 0.0, 0.0):
        walk = nao.walk_to(x, y, yaw, frame="odom", wait=False)
        while not walk.done:
            nao.move_joints({"HeadYaw": -0.8 if nao.joints["HeadYaw"] > 0.0 else 0.8})
        print(walk.outcome, nao.pose)
        nao.play("wave")
