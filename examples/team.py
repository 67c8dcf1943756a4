"""A complete team: the nearest player shoots, the keeper shadows the ball, the rest hang back."""

from omnipitch import Command, Observation, Vec2, play


def team(seen: Observation) -> dict[int, Command]:
    pitch, referee = seen.world.pitch, seen.referee
    commands: dict[int, Command] = {}
    if not seen.ball or not referee:
        return commands  # a robot without a command stops
    ball, goal = seen.ball.position, Vec2(pitch.length / 2, pitch.goal_width / 3)
    striker = min(seen.own, key=lambda r: (not r.present, r.number == 0, r.position.distance(ball)))
    for robot in seen.own:
        place, kick = Vec2(-goal.x / 2, (robot.number - len(seen.own) / 2 + ball.y) * 0.4), 0.0
        if robot is striker and referee.allows_touch(seen.team):
            aim = (goal - ball).unit()
            error = (aim - (ball - robot.position).unit()).length  # 0 when it is behind the ball
            place = ball - aim * min(0.4, 0.4 * error)
            kick = 0.9 * referee.limits.ball_speed
            seen.draw("shot").line(ball, goal, "orange")
        elif robot.number == 0:
            place = Vec2(0.15 - goal.x, ball.y / 6)
        if abs(place.y) < pitch.defence_width / 2 + 0.1:  # it may not enter their defence area
            place = Vec2(min(place.x, goal.x - pitch.defence_depth - 0.1), place.y)
        velocity = ((place - robot.position) * 4).at_most(referee.limits.stop_speed * 0.9)
        commands[robot.id] = Command(velocity, 6 * robot.bearing_of(goal), kick_speed=kick)
    return commands


if __name__ == "__main__":  # after: omnipitch serve ssl-b --blue remote
    print(play(team, attack_plus_x=True)["score"])
