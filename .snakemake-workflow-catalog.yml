usage:
  mandatory-flags:
    desc: Without --configfile, the workflow runs the 20 specimens of Burk and Lawrence. It needs the weldlife package.
    flags: --configfile config/config.yaml
  software-stack-deployment:
    conda: false
    apptainer: false
    apptainer+conda: false
  report: true
