# yaml-language-server: $schema=../workflow/schemas/config.schema.json
#
# The paper's Figure 2: return maps of national virus detections, with N = 1,000,000.
# Put IASR's yearly tables in data/iasr/, or fetch them with
#   seasonmemory download --config config/iasr.yaml
# The paper's years are 1981 to 2012 (1991 on for rotavirus and norovirus). If your tables reach
# back that far, set `first` and `last` under `season`.
#
# WHO FluNet exports can stand in for the influenza table: name them as the `respiratory` source,
# and add `start_week: 36` under `season`.
title: Virus detections in Japan

download:
  iasr: {}

sources:
  - name: respiratory
    files: [data/iasr/data62j.csv]
    region: Japan
    credit: Processed from the Infectious Agents Surveillance Report (IASR), Japan Institute for Health Security.
  - name: enteric
    files: [data/iasr/data64j.csv]
    region: Japan

analyses:
  - &influenza
    name: influenza
    source: respiratory
    disease: "influenza*" # every row that starts so is summed
    regions: [Japan]
    population: 1000000
    memory: [1]
  - <<: *influenza
    name: influenza-without-2009
    season: { exclude: [2009] }
  - <<: *influenza
    name: rotavirus
    source: enteric
    disease: "rotavirus*"
  - <<: *influenza
    name: norovirus
    source: enteric
    disease: "norovirus*"

paper:
  second: norovirus
  return_maps: [influenza, influenza-without-2009, rotavirus, norovirus]
