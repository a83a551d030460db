#!/usr/bin/env python3
"""Prints wage-gap.csv. Nobody in it is real.

Being a man raises the log wage by 0.12 directly, and by 0.5 * 0.08 + 2 * 0.03 = 0.10 through
schooling and experience. The mediators are normal, so all three logit models are right.
"""
import math
import random

dice = random.Random(2022)


def happens(index):
    return int(dice.random() < 1 / (1 + math.exp(-index)))


print("male,age,parent_school,region,school,experience,employed,wage")
for _ in range(2000):
    age, parent = dice.randint(35, 45), dice.randint(8, 16)
    region = dice.choice(["east", "north", "south", "west"])
    south = region == "south"
    male = happens(0.06 * (age - 40) + 0.08 * (parent - 12) - 0.3 * south)
    school = round(dice.gauss(12.5 + 0.5 * male + 0.3 * (parent - 12), 2), 1)
    experience = round(dice.gauss(16 + 2 * male + 0.5 * (age - 40), 4), 1)
    employed = happens(1 + 0.6 * male + 0.15 * (school - 13) + 0.1 * (experience - 17) - 0.3 * south)
    log_wage = dice.gauss(
        1 + 0.12 * male + 0.08 * school + 0.03 * experience + 0.02 * (parent - 12) - 0.1 * south, 0.25)
    wage = f"{math.exp(log_wage):.2f}" if employed else ""
    print(male, age, parent, region, school, experience, employed, wage, sep=",")
