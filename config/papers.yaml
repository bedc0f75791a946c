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
