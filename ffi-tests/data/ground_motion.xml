<nrml xmlns="http://openquake.org/xmlns/nrml/0.5">
  <logicTree logicTreeID="ground_motion">
    <logicTreeBranchSet branchSetID="crust" uncertaintyType="gmpeModel" applyToTectonicRegionType="Active Shallow Crust">
      <logicTreeBranch branchID="sadigh">
        <uncertaintyModel>SadighEtAl1997</uncertaintyModel>
        <uncertaintyWeight>1</uncertaintyWeight>
      </logicTreeBranch>
    </logicTreeBranchSet>
  </logicTree>
</nrml>
