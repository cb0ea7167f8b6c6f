<?xml version="1.0"?>
<simconf><simulation><title>t</title><randomseed>1</randomseed>
<radiomedium>org.contikios.cooja.radiomediums.UDGM<transmitting_range>50</transmitting_range><interference_range>100</interference_range><success_ratio_tx>1</success_ratio_tx><success_ratio_rx>1</success_ratio_rx><edge><source>1</source><dest>x<radio>2</radio><ratio>0.5</ratio></dest></edge></radiomedium>
<mote><interface_config>a.Position<x>1</x><y>2</y><z>0</z></interface_config><interface_config>a.MspMoteID<id>1</id></interface_config></mote>
<motetype><mote><interface_config>a.Position<pos x="3" y="4"/></interface_config><interface_config>a.ContikiMoteID<id>2</id></interface_config></mote></motetype>
</simulation></simconf>
