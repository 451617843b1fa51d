<stdn nodes="2" arcs="1" timeHorizon="6">
  <node number="1"><penalty t="4" c1="10" c2="0"/></node>
  <arc tail="2" head="1">
    <leavingTime t="0" c1="9" c2="7"><travelTime t="2" prob="3"/><travelTime t="4" prob="1"/></leavingTime>
  </arc>
</stdn>
