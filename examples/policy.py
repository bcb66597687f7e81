"""A policy, tried in the Gymnasium environment and then run as a robot's last stage, behind the guard.

This one was written down and not learnt: its ankles work against the torso's pitch rate. Put yours in its place.
"""

import numpy as np

PITCH_RATE, ANKLE_PITCHES = 1, [4, 9]  # places in an observation, and in an action


def policy(observation: np.ndarray) -> np.ndarray:
    action = np.zeros(11)
    action[ANKLE_PITCHES] = 0.1 * observation[PITCH_RATE]
    return action


if __name__ == "__main__":
    import gymnasium

    from nao_gait import Nao

    environment = gymnasium.make("nao_gait.gym:nao_gait/Walk-v0", max_episode_steps=400)
    (observation, _), total, is_over = environment.reset(seed=0), 0.0, False
    while not is_over:
        observation, reward, fell, timed_out, _ = environment.step(policy(observation))
        total, is_over = total + float(reward), fell or timed_out
    print(f"its return is {total:.0f}")

    with Nao.simulated(policy=__file__) as nao:  # Nao.on_robot takes a policy in the same way
        nao.wake()
        print(nao.walk_to(0.5).outcome)
