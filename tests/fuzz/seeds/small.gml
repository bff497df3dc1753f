Version 1
graph [
  directed 1
  node [ id 1 graphics [ x 0 ] ]
  node [ id "b" ]
  edge [ source 1 target "b" cost 2e1 ]
]
