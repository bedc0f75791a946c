# yaml-language-server: $schema=../workflow/schemas/config.schema.json
#
# Every sentinel disease in every prefecture. Put IDWR's weekly files in data/idwr/, or fetch them with
#   seasonmemory download --config config/japan-atlas.yaml
title: Memory in Japan's sentinel diseases
output: results-atlas
download:
  idwr: { first: 2013 }
sources:
  - name: idwr
    files: ["data/idwr/*-teiten.csv"]
    credit: Processed from the weekly sentinel reports (IDWR) of the Japan Institute for Health Security.
analyses:
  - name: japan
    source: idwr
    each_disease: all
    focus: [Tokyo]
    population: data/population.csv
    season: { start_week: auto, first: 2013, disrupted: [2020, 2021] }
comparisons:
  - name: atlas
    title: Diseases by prefectures
    analyses: [japan]
