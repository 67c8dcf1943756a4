from omnipitch import run, soccer


def coach(game, squad):  # called 60 times a second; the team always attacks +x
    ball, striker = game.focus, squad.first_to_ball
    to_ball, wing = (ball - game.our_goal).unit(), (3.0, -1.5 if ball.y > 0 else 1.5)
    if others := [player for player in squad.outfield if player is not striker]:
        soccer.receive(others.pop(0), wing)
    for player, side in zip(others, (0.0, 0.19, -0.19), strict=False):  # a wall of three
        soccer.go_to(player, game.our_goal + to_ball * 1.6 + to_ball.left() * side)
    if squad.keeper:
        soccer.keep_goal(squad.keeper)
    if striker and game.is_our_placement:
        soccer.place_ball(striker, game.set_piece.spot)
    elif striker:  # shoots if the goal is open, and else chips to the wing
        gap = soccer.find_shot_window(striker, ball)
        soccer.kick_at(striker, gap.target if gap.angle > 0.04 else soccer.Kick(wing, "chip"))


print(run("ssl-b", blue=soccer.team_coached_by(coach), yellow="chaser")["score"])
