# yaml-language-server: $schema=../workflow/schemas/config.schema.json
#
# Maeda's (2007) city of a million: do train stoppages or facility closures delay an influenza peak?
# The paper gives no parameter values. README.md beside this file marks each default as sourced or assumed.
title: Closures and train stoppages in a simulated city

city:
  population: 1000000
  r0: 2 # assumed; trains add to it
  replicates: 10
  train_transmission: { none: 0, low: 0.0005, high: 0.003 } # assumed
  policies: # shares of people in bed, from the paper
    none: {}
    closure_5: { closure: 0.05 }
    closure_1: { closure: 0.01 }
    trains_1: { trains: 0.01 }
    both_1: { closure: 0.01, trains: 0.01 }
  rules: # assumed: the paper leaves these open
    absence: own # or city
    closed_days: 7
    reopen: when_below # or never
    stranded: other_transport # or stay_home
