"""A complete planner: it heads for its goal and is pushed aside by whatever is near.

omnipitch serve crossing --planner remote &
python3 examples/planner.py
"""

import omnipitch

REACH = 0.7  # m


def plan(seen: omnipitch.Observation) -> omnipitch.Command:
    me = seen.me
    goal = seen.bodies[me.target].position if me.target is not None else me.goal or me.position
    velocity = ((goal - me.position) * 2).at_most(1.0)
    for obstacle in seen.obstacles:
        away = me.position - obstacle.position
        nearness = REACH - (away.length - obstacle.radius)
        if nearness > 0 and obstacle.id != me.target:
            # The sideways part steers round what lies straight ahead.
            velocity += (away.unit() + away.unit().left()) * 2.5 * nearness
            seen.draw("threats").circle(obstacle.position, obstacle.radius + REACH, "red")
    seen.draw("plan").line(me.position, me.position + velocity, "cyan")
    return omnipitch.Command(velocity)


if __name__ == "__main__":
    print(omnipitch.play(plan)["robots"])
