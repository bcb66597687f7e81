"""Parameters of the calm walk."""

from dataclasses import dataclass

from nao_gait.parameters.schema import number

# fmt: off


@dataclass(frozen=True)
class Calm:
    """The reactive gait at everyday speeds on a good floor: tall, with slow and smooth steps that spare the motors."""

    share: float = number(1.0, 0.0, 1.0, "",
        "How far the walk goes from its brisk form, which the reactive parameters describe, to the calm one. More"
        " keeps the motors cooler, but answers a push a little later; 0 walks briskly at every speed.")
    speed: float = number(0.22, 0.0, 0.35, "m/s",
        "Speed forward up to which the walk is wholly calm; it is brisk from 0.12 m/s more, and warm joints raise both"
        " speeds. Higher keeps a faster walk cool, but its long steps are harder to catch after a push.")
    rise: float = number(0.019, 0.0, 0.03, "m",
        "Distance by which the calm walk raises the hips above gait.hip_height, to 0.238 m at most. More takes load"
        " off the knees, but leaves the legs less reach and makes the landings harder.")
    sink_time: float = number(0.16, 0.02, 0.5, "s",
        "Time constant with which the hips follow a change between calm and brisk. Shorter gives the legs their reach"
        " sooner after a push, but takes the weight off the feet for a moment.")
    margin: float = number(0.028, -0.05, 0.08, "m",
        "Distance from a recovery step, forward or backward, within which the capture point ends the calm at once."
        " More is ready for a push sooner, but takes more of the walk's own rocking for one.")
    band_aside: float = number(0.011, 0.0, 0.05, "m",
        "Addition to balance.band_aside in the calm walk, which rocks further; a capture point beyond that ends the"
        " calm. More gives fewer needless recovery steps, but a later answer to a sideways push.")
    step_time_factor: float = number(1.17, 1.0, 1.8, "",
        "Factor on reactive.step_time in the calm walk. More throws the legs to and fro less often, but the body rocks"
        " further.")
    transfer_time_factor: float = number(1.11, 0.5, 2.0, "",
        "Factor on reactive.transfer_time in the calm walk. More hands the weight over more smoothly, but later.")
    switch_share_factor: float = number(1.1, 1.0, 3.5, "",
        "Factor on reactive.switch_share in the calm walk. More waits for more of the weight before the next step.")
    swing_end_factor: float = number(1.16, 1.0, 1.4, "",
        "Factor on reactive.swing_end in the calm walk. More swings the leg more slowly, but a foot that lands early"
        " slides.")
    swing_evenness_factor: float = number(0.0, 0.0, 1.0, "",
        "Factor on reactive.swing_evenness in the calm walk. Less starts and ends the swing more gently.")
    lift_factor: float = number(0.5, 0.4, 1.5, "",
        "Factor on reactive.lift in the calm walk. Less spares the knees, but leaves the foot less clearance.")
    lift_peak_factor: float = number(0.94, 0.6, 1.4, "",
        "Factor on reactive.lift_peak in the calm walk. Less sets the foot down more gently, but lifts it faster.")
    toe_lift_factor: float = number(0.5, 0.0, 1.0, "",
        "Factor on reactive.toe_lift in the calm walk. Less spares the ankles, but the toes may stub.")
    widening_factor: float = number(1.15, 0.0, 1.6, "",
        "Factor on reactive.widening in the calm walk. Less spares the hip roll motors, but a smaller push from the"
        " side topples the robot.")
    swing_out_factor: float = number(3.0, 0.0, 3.5, "",
        "Factor on reactive.swing_out in the calm walk. More keeps the body from rocking in slow steps, but swings the"
        " leg harder from side to side.")
