# yaml-language-server: $schema=../workflow/schemas/config.schema.json
#
# All that follows from the source papers without surveillance data.
title: What follows from the published models

dynamics:
  # Seno's fits for Iwakuni. The paper starts them from data that it does not print,
  # so the starting sizes here are assumed.
  models:
    - name: influenza-m5
      r0: 1.066654632
      a: [-0.6887, -0.21168, -0.33746, -0.7963, -0.54835]
      start: [0.02, 0.04, 0.02, 0.04, 0.02]
    - name: gastroenteritis-m1
      r0: 1.001297099
      a: [0.41424]
      start: [0.06]
    - name: gastroenteritis-m5
      r0: 0.997770629
      a: [0.18173, 0.17951, -0.13277, -0.01284, 0.20919]
      start: [0.06, 0.06, 0.06, 0.06, 0.06]
    # Not a fit. It shows that chaos can occur; from sizes near 0 the same model has a cycle of period 3.
    - name: chaos-m2
      r0: 1.5
      a: [-2, -0.8]
      start: [0.1, 0.1]
  phase: { r0: 1.5, largest_alpha: 4 }

# Seno (2011), under its figure numbers.
sirs:
  scenarios:
    - { name: figure-2, beta: 0.1, gamma: 0.5, q: 0.02, m: 0.5, theta: 0.001, h: 10, days: 4000 }
    # The caption gives no values of m but 0, so the others are assumed.
    - { name: figure-3, beta: 0.1, gamma: 5, q: 0.1, m: [0, 0.1, 0.3, 0.6, 1], h: 1, days: 100 }
    - { name: figure-4a, beta: 0.1, gamma: 0.5, q: 0.02, m: 0.5, h: 10, days: 1000 }
    - { name: figure-4b, beta: 0.1, gamma: 0.5, q: 0.02, m: 1, h: 10, days: 1000 }

# Maeda (2007), Figure 2. The text gives no values, so these are substitutes: the periods are from
# Mills, Robins and Lipsitch (2004), and the rest is assumed.
closure:
  r0: 2
  latent_days: 1.9
  infectious_days: 4.1
  infectious: 1.0e-6
  closure_days: [3, 5, 7]
  thresholds: { first: 0.002, last: 0.11, points: 217 }
  budgets: [7, 14, 28, 56]

# `example` is a simulated outbreak. Put the paths of your own files in its place.
outbreak_end:
  cases: example
  serial_interval: { pairs: example }
  offspring: { r: 0.4, k: 0.5 }
  reporting_delay: { mean: 3, sd: 1.5 }
  incubation_days: 10
